# What EXP1's read delay costs.
#
# Bits 4-7 of EXP1_DELAY set how long /RD stays low for each byte. This cart
# tries several values and times reads of each size. The port is 8 bits wide, so
# a word pays the delay four times.

        .org    0x1F000000
        .set    noreorder       # an indented instruction runs before its jump

        .word   post_boot
        .ascii  "Licensed by Sony Computer Entertainment Inc."
        .asciz  "\nTiming EXP1 with timer 2."
        .balign 0x100

        .equ    IN_RAM, 0x80010000
        .equ    UNCACHED_CART, 0xBF000000
        .equ    READS, 64

        .macro  call_a number
        li      $t2, 0xA0
        jalr    $t2
         li     $t1, \number
        .endm

# A delay that is too short for the ROM would garble instructions too, so the
# test runs from RAM.
post_boot:
        addiu   $sp, $sp, -40
        sw      $ra, 24($sp)
        sw      $s0, 28($sp)
        sw      $s1, 32($sp)
        li      $a0, IN_RAM
        la      $a1, stored_code
        li      $a2, measure_end - IN_RAM
        call_a  0x2A                    # memcpy
        call_a  0x44                    # FlushCache
        la      $a0, heading
        call_a  0x3F                    # printf

        la      $s0, settings
next_setting:
        lw      $s1, 0($s0)
        la      $t0, measure
        jalr    $t0                     # once to get it into the cache,
         move   $a0, $s1
        la      $t0, measure
        jalr    $t0                     # and once to measure
         move   $a0, $s1
        la      $a0, row
        move    $a1, $s1
        sw      $v1, 20($sp)            # arguments 5 and 6 go on the stack
        sw      $v0, 16($sp)
        srl     $a2, $s1, 4
        andi    $a2, $a2, 0xF
        call_a  0x3F
        la      $t0, settings_end - 4
        bne     $s0, $t0, next_setting
         addiu  $s0, $s0, 4

        lw      $ra, 24($sp)
        lw      $s0, 28($sp)
        lw      $s1, 32($sp)
        jr      $ra
         addiu  $sp, $sp, 40

settings:                               # the third is the usual one
        .word   0x001324FF, 0x0013247F, 0x0013243F, 0x0013242F
settings_end:

heading:
        .asciz  "EXP1_DELAY  read delay  byte  half  word (cycles per read)\n"
row:
        .asciz  "%08X    %10d  %4d  %4d  %4d\n"
        .balign 4

# Leaves in `result` the cycles that a loop takes, with a read in it or without.
        .macro  time_loop result, load
        li      $t3, READS
        lhu     $t4, %lo(T2_COUNT)($t0)
1:      nop
        .ifnb   \load
        \load   $t5, 0($t1)
        .endif
        addiu   $t3, $t3, -1
        bnez    $t3, 1b
         nop
        lhu     \result, %lo(T2_COUNT)($t0)
        nop
        subu    \result, \result, $t4
        andi    \result, \result, 0xFFFF        # the timer has 16 bits
        .endm

# The same, less the empty loop, for one read and rounded.
        .macro  time_read result, load
        time_loop \result, \load
        subu    \result, \result, $t6
        addiu   \result, \result, READS / 2
        srl     \result, \result, 6
        .endm

# With $a0 in EXP1_DELAY, returns the cost of a byte in $a3, a halfword in $v0
# and a word in $v1.
stored_code:
        .phase  IN_RAM                  # labels are where the code is copied to
measure:
        lui     $t0, 0xBF80
        li      $t1, UNCACHED_CART
        lw      $t2, %lo(EXP1_DELAY)($t0)
        sw      $a0, %lo(EXP1_DELAY)($t0)
        sw      $zero, %lo(T2_MODE)($t0)    # count every CPU cycle
        time_loop $t6
        time_read $a3, lbu
        time_read $v0, lhu
        time_read $v1, lw
        sw      $t2, %lo(EXP1_DELAY)($t0)   # the cart needs the old setting
        jr      $ra
         nop
measure_end:
        .dephase
