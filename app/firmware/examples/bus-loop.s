# Traffic for the logic analyser.
#
# The loop fits in the instruction cache, so after its first pass the port
# carries only its reads and writes. Pause, change EXP1's timing in the Memory
# control panel, and watch /RD and /WR0 change.

        .org    0x1F000000
        .set    noreorder       # an indented instruction runs before its jump

        .word   post_boot
        .ascii  "Licensed by Sony Computer Entertainment Inc."
        .asciz  "\nReading and writing EXP1 for ever."
        .balign 0x100

post_boot:
        la      $t0, pattern + 0xA0000000       # through the uncached segment
        li      $t2, 0x12345678

loop:
        lbu     $t1, 0($t0)             # one beat on the 8-bit bus
        lhu     $t1, 0($t0)             # two beats
        lw      $t1, 0($t0)             # four beats
        sb      $t2, 4($t0)             # the ROM ignores it, the bus shows it
        sh      $t2, 4($t0)
        sw      $t2, 4($t0)

        li      $t3, 50                 # a gap, to tell one pass from the next
pause:
        bnez    $t3, pause
         addiu  $t3, $t3, -1
        b       loop
         addiu  $t2, $t2, 1

pattern:
        .byte   0x55, 0xAA, 0x0F, 0xF0
        .word   0
