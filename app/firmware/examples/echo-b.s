# An interrupt-driven echo on the DUART's channel B.
#
# The hook installs a handler and returns. The PSX> monitor then runs on channel
# A, while each character typed on channel B pulls /IRQ10 low, interrupts it,
# and is sent back.

        .org    0x1F000000
        .set    noreorder       # an indented instruction runs before its jump

        .word   post_boot
        .ascii  "Licensed by Sony Computer Entertainment Inc."
        .asciz  "\nType on DUART channel B to see an echo."
        .balign 0x100

        .equ    IRQ10, 1 << 10
        .equ    RX_READY, 0x01
        .equ    TX_READY, 0x04

# The kernel links its handlers by writing to them, so ours needs 16 bytes of
# RAM. The kernel leaves these free.
        .equ    HANDLER_ELEMENT, 0x8000C000

        .macro  set_duart register, value
        li      $t1, \value
        sb      $t1, %lo(\register)($t0)
        .endm

post_boot:
        addiu   $sp, $sp, -24
        sw      $ra, 16($sp)

        lui     $t0, 0xBF80             # I/O, through the uncached segment
        set_duart DUART_CRB, 0x10       # command: point at mode register 1
        set_duart DUART_MRB, 0x13       # mode 1: 8 bits, no parity
        set_duart DUART_MRB, 0x07       # mode 2: 1 stop bit
        set_duart DUART_CSRB, 0xCC      # 38400 baud
        set_duart DUART_CRB, 0x05       # command: enable both directions

        la      $t3, greeting
1:      lbu     $a0, 0($t3)
        addiu   $t3, $t3, 1
        beqz    $a0, 2f
         nop
        jal     send
         nop
        b       1b
         nop

2:      li      $a1, HANDLER_ELEMENT
        la      $t1, handler
        sw      $zero, 4($a1)           # no second function
        sw      $t1, 8($a1)             # the first is called at every exception
        li      $a0, 2                  # the priority, from 0 to 3
        li      $t2, 0xC0
        jalr    $t2
         li     $t1, 0x02               # C(02h) is SysEnqIntRP

# An interrupt passes three switches: the DUART's, the interrupt controller's
# and the CPU's.
        lui     $t0, 0xBF80
        set_duart DUART_IMR, 0x20       # channel B has received a character
        lw      $t1, %lo(I_MASK)($t0)
        li      $a0, 2
        ori     $t1, $t1, IRQ10
        sw      $t1, %lo(I_MASK)($t0)
        syscall                         # SYS(2) is ExitCriticalSection

        lw      $ra, 16($sp)
        addiu   $sp, $sp, 24
        jr      $ra
         nop

# The kernel has saved every register, and takes care of the return.
handler:
        lui     $t0, 0xBF80
        lw      $t1, %lo(I_STAT)($t0)
        move    $t3, $ra
        andi    $t1, $t1, IRQ10
        beqz    $t1, done               # it is someone else's
         li     $t1, ~IRQ10

# I_STAT notes only the falling edge, and the line stays low while a character
# waits. So acknowledge first and then empty the receiver: in the other order,
# an edge between the two would be lost.
        sw      $t1, %lo(I_STAT)($t0)
receive:
        lbu     $t1, %lo(DUART_SRB)($t0)
        nop
        andi    $t1, $t1, RX_READY
        beqz    $t1, done
         nop
        lbu     $a0, %lo(DUART_RHRB)($t0)
        jal     send
         nop
        bne     $a0, 13, receive        # Enter sends only a CR, so add an LF
         li     $a0, 10
        jal     send
         nop
        b       receive
         nop
done:
        jr      $t3
         move   $v0, $zero

# Sends $a0 on channel B.
send:
        lbu     $t1, %lo(DUART_SRB)($t0)
        nop
        andi    $t1, $t1, TX_READY
        beqz    $t1, send
         nop
        jr      $ra
         sb     $a0, %lo(DUART_THRB)($t0)

greeting:
        .asciz  "Channel B echoes by interrupt. Type here.\r\n"
