# Sets up the 16550 in uart-16550.ts, greets, and echoes what is typed on
# its channel, in capitals.

        .org    0x1F000000
        .set    noreorder       # an indented instruction runs before its jump

        .word   post_boot
        .ascii  "Licensed by Sony Computer Entertainment Inc."
        .asciz  "\nType on the UART channel to see an echo."
        .balign 0x100

        .equ    DATA, 0                 # with DLAB, the divisor's low byte
        .equ    IER, 1                  # and its high byte
        .equ    FCR, 2
        .equ    LCR, 3
        .equ    LSR, 5

        .macro  set_uart register, value
        li      $t1, \value
        sb      $t1, \register($t0)
        .endm

post_boot:
        li      $t0, 0xBF802058
        set_uart LCR, 0x83              # DLAB, and 8 bits with no parity
        set_uart DATA, 1                # 1843200 / 16 / 1 is 115200 baud
        set_uart IER, 0
        set_uart FCR, 0x07              # empty the FIFOs, and use them
        set_uart LCR, 0x03

        la      $t3, greeting
1:      lbu     $a0, 0($t3)
        addiu   $t3, $t3, 1
        beqz    $a0, echo
         nop
        jal     send
         nop
        b       1b
         nop

echo:
        lbu     $t1, LSR($t0)
        nop
        andi    $t1, $t1, 0x01          # DR: a character has come
        beqz    $t1, echo
         nop
        lbu     $a0, DATA($t0)
        nop
        addiu   $t1, $a0, -97           # from "a"
        sltiu   $t1, $t1, 26            # to "z"
        sll     $t1, $t1, 5
        jal     send
         subu   $a0, $a0, $t1
        bne     $a0, 13, echo           # add a line feed to a return
         li     $a0, 10
        jal     send
         nop
        b       echo
         nop

# Sends $a0.
send:
        lbu     $t1, LSR($t0)
        nop
        andi    $t1, $t1, 0x20          # THRE: the transmitter's FIFO is empty
        beqz    $t1, send
         nop
        jr      $ra
         sb     $a0, DATA($t0)

greeting:
        .asciz  "A 16550 at 115200 baud. Type here.\r\n"
