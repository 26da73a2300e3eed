# The monitor's dump, peek, poke and go. Commands never return to a caller that needs its registers.

        .equ    DUMP_DEFAULT, 0x80
        .equ    DUMP_ROW, 16

# A fault between these two labels goes to report_failed_access, with the address still in $a0.
# Each access is of the size in $a1, and no other: a device may count them.
guarded_start:
guarded_load:
        beq     $a1, 1, 1f
         nop
        beq     $a1, 2, 2f
         nop
        lw      $v0, 0($a0)
        jr      $ra
         nop
1:      lbu     $v0, 0($a0)
        sll     $v1, $a0, 3
        bne     $v1, (DUART_RHRA << 3) & 0xFFFFFFFF, 3f
         li     $v1, 0x20               # a read of the empty FIFO misaligns it, so reset the console's receiver
        sb      $v1, DUART_CRA - DUART_RHRA($a0)
        li      $v1, 0x01
        sb      $v1, DUART_CRA - DUART_RHRA($a0)
3:      jr      $ra
         nop
2:      lhu     $v0, 0($a0)
        jr      $ra
         nop

guarded_store:
        beq     $a1, 1, 1f
         nop
        beq     $a1, 2, 2f
         nop
        jr      $ra
         sw     $a2, 0($a0)
1:      jr      $ra
         sb     $a2, 0($a0)
2:      jr      $ra
         sh     $a2, 0($a0)
guarded_end:

report_failed_access:
        move    $s0, $a0
        jal     restore_exp2
         nop
        move    $a1, $s0
        b       refuse
         near   $a0, bus_error_format

# Returns the next word as an address, which must be a multiple of $a0.
aligned_address:
        enter   1
        jal     required_address
         move   $s0, $a0
        addiu   $t0, $s0, -1
        and     $t0, $t0, $v0
        move    $a1, $v0
        move    $a2, $s0
        bnez    $t0, refuse
         near   $a0, misaligned_format
        leave

# $a0 is the size in bytes, here and for poke.
peek_command:
        jal     aligned_address
         move   $s1, $a0
        jal     expect_end
         move   $s0, $v0
        move    $a0, $s0
        jal     guarded_load
         move   $a1, $s1
        move    $a1, $s0
        sll     $a2, $s1, 1
        move    $a3, $v0
        b       refuse
         near   $a0, peek_format

# Every value is checked before the first is written.
poke_command:
        jal     aligned_address
         move   $s1, $a0
        move    $s0, $v0
        jal     required_value
         near   $a0, value_text
        addiu   $sp, $sp, -(LOCALS + 2 * LINE_BYTES)  # a word for every other column
        addiu   $s2, $sp, LOCALS
        move    $s3, $s2
1:      sll     $a2, $s1, 3
        addiu   $t0, $a2, -1
        srlv    $t0, $v0, $t0
        move    $a1, $v0
        bgtu    $t0, 1, refuse
         near   $a0, too_wide_format
        sw      $v0, 0($s3)
        jal     optional_value
         addiu  $s3, $s3, 4
        bnez    $v1, 1b
         nop
2:      lw      $a2, 0($s2)
        move    $a0, $s0
        jal     guarded_store
         move   $a1, $s1
        addiu   $s2, $s2, 4
        bne     $s2, $s3, 2b
         addu   $s0, $s0, $s1
        b       monitor
         nop

dump_command:
        jal     optional_value
         nop
        bnez    $v1, 1f
         move   $s0, $v0
        load_var $s0, next_dump
1:      jal     optional_value
         li     $s1, DUMP_DEFAULT
        beqz    $v1, 2f
         nop
        move    $s1, $v0
2:      jal     expect_end
         nop
3:      beqz    $s1, monitor
         store_var $s0, next_dump
        jal     stop_if_cancelled
         li     $s2, DUMP_ROW
        bgeu    $s1, $s2, 4f
         move   $a0, $s0
        move    $s2, $s1
4:      jal     dump_row
         move   $a1, $s2
        addu    $s0, $s0, $s2
        b       3b
         subu   $s1, $s1, $s2

# Shows the $a1 bytes at $a0, reading each once.
dump_row:
        enter   3, DUMP_ROW
        move    $s0, $a0
        move    $s1, $a1
        addiu   $a2, $sp, LOCALS
        jal     guarded_copy
         move   $s2, $zero
        move    $a1, $s0
        print   row_address_format
1:      addu    $t0, $sp, $s2
        lbu     $a1, LOCALS($t0)
        bltu    $s2, $s1, 2f
         near   $a0, row_byte_format
        near    $a0, row_gap_text
2:      kernel_call A_VECTOR, 0x3F
        addiu   $s2, $s2, 1
        bne     $s2, DUMP_ROW, 1b
         addiu  $a0, $sp, LOCALS
        jal     make_printable
         move   $a1, $s1
        move    $a1, $s1
        addiu   $a2, $sp, LOCALS
        print   row_text_format
        leave

# Copies the $a1 bytes at $a0 to $a2.
guarded_copy:
        move    $t9, $ra
        addu    $t8, $a0, $a1
1:      jal     guarded_load
         li     $a1, 1
        sb      $v0, 0($a2)
        addiu   $a0, $a0, 1
        bne     $a0, $t8, 1b
         addiu  $a2, $a2, 1
        jr      $t9
         nop

# Turns each of the $a1 bytes at $a0 that is not a printable character into a dot.
make_printable:
        blez    $a1, return
         addiu  $a1, $a1, -1
        lbu     $t0, 0($a0)
        addiu   $a0, $a0, 1
        addiu   $t0, $t0, -SPACE
        bltu    $t0, RUB_OUT - SPACE, make_printable
         li     $t0, '.'
        b       make_printable
         sb     $t0, -1($a0)

go_command:
        jal     aligned_address
         li     $a0, 4
        move    $s0, $v0
        .irp    n, 1, 2, 3, 4
        jal     optional_value
         nop
        move    $s\n, $v0
        .endr
        jal     expect_end
         nop
        move    $a0, $s0                        # say so now, if nothing is there
        jal     guarded_load
         li     $a1, 4
        far_call flush_cache                    # the code may have been poked in
        li      $sp, PROGRAM_STACK
        move    $a0, $s1
        move    $a1, $s2
        move    $a2, $s3
        jalr    $s0
         move   $a3, $s4
        li      $sp, MONITOR_STACK
        move    $a1, $v0
        b       refuse
         near   $a0, returned_format

next_dump:
        .word   CART

bus_error_format:
        .asciz  "Bus error: nothing answers at %08X. memctl shows each window.\n"
misaligned_format:
        .asciz  "Address %08X is not a multiple of %d.\n"
too_wide_format:
        .asciz  "Value %X does not fit in %d bits.\n"
value_text:
        .asciz  "a value"
peek_format:
        .asciz  "%08X: %0*X\n"
row_address_format:
        .asciz  "%08X:"
row_byte_format:
        .asciz  " %02X"
row_gap_text:
        .asciz  "   "
row_text_format:
        .asciz  "  %.*s\n"
returned_format:
        .asciz  "Returned %08X.\n"
        .balign 4
