# Counts the interrupts of the timer in timer.ts, ten a second, on the POST
# display.

        .org    0x1F000000
        .set    noreorder       # an indented instruction runs before its jump

        .word   post_boot
        .ascii  "Licensed by Sony Computer Entertainment Inc."
        .asciz  "\nThe POST display counts the timer's interrupts."
        .balign 0x100

        .equ    PERIOD, 0x1F802054
        .equ    CONTROL, 0x1F802056
        .equ    STATUS, 0x1F802057
        .equ    IRQ10, 1 << 10

# The kernel links its handlers by writing to them, so ours needs RAM. The
# kernel leaves this free.
        .equ    HANDLER_ELEMENT, 0x8000C000
        .equ    TICKS, HANDLER_ELEMENT + 16

post_boot:
        addiu   $sp, $sp, -24
        sw      $ra, 16($sp)

        li      $a1, HANDLER_ELEMENT
        la      $t1, handler
        sw      $zero, 4($a1)           # no second function
        sw      $t1, 8($a1)             # the first is called at every exception
        sw      $zero, TICKS - HANDLER_ELEMENT($a1)
        li      $a0, 2                  # the priority, from 0 to 3
        li      $t2, 0xC0
        jalr    $t2
         li     $t1, 0x02               # C(02h) is SysEnqIntRP

        lui     $t0, 0xBF80             # I/O, through the uncached segment
        li      $t1, 33868800 / 256 / 10
        sb      $t1, %lo(PERIOD)($t0)
        srl     $t1, $t1, 8
        sb      $t1, %lo(PERIOD + 1)($t0)
        li      $t1, 1
        sb      $t1, %lo(CONTROL)($t0)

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
        lbu     $t1, %lo(STATUS)($t0)
        li      $t2, ~IRQ10
        beqz    $t1, done               # it is someone else's
         nop

# I_STAT notes only the falling edge. So acknowledge it first, and then let
# the line rise.
        sw      $t2, %lo(I_STAT)($t0)
        sb      $t1, %lo(STATUS)($t0)

        li      $t2, TICKS
        lw      $t1, 0($t2)
        nop
        addiu   $t1, $t1, 1
        sw      $t1, 0($t2)
        sb      $t1, %lo(POST)($t0)
done:
        jr      $ra
         move   $v0, $zero
