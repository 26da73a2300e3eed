# Switches each bank of banked-rom.ts into its window, calls the function
# there, and prints the text there.

        .org    0x1F000000
        .set    noreorder       # an indented instruction runs before its jump

        .word   post_boot
        .ascii  "Licensed by Sony Computer Entertainment Inc."
        .asciz  "\nFour banks, one address."
        .balign 0x100

        .equ    WINDOW, 0x1F040000
        .equ    LATCH, 0x1F044000
        .equ    BANKS, 4

post_boot:
        addiu   $sp, $sp, -24
        sw      $ra, 16($sp)
        sw      $s0, 20($sp)

        move    $s0, $zero
next_bank:
        li      $t0, LATCH
        sb      $s0, 0($t0)

# Uncached, or the CPU would run the last bank's function again from its cache.
        li      $t0, WINDOW + 0xA0000000
        jalr    $t0
         nop

        la      $a0, format
        move    $a1, $s0
        li      $a2, WINDOW + 0x10
        move    $a3, $v0
        li      $t2, 0xA0
        jalr    $t2
         li     $t1, 0x3F               # A(3Fh) is printf

        addiu   $s0, $s0, 1
        bne     $s0, BANKS, next_bank
         nop

        lw      $ra, 16($sp)
        lw      $s0, 20($sp)
        jr      $ra
         addiu  $sp, $sp, 24

format:
        .asciz  "Bank %d says \"%s\", and its function returns %d.\n"
