# What the CD-ROM's and the memory card's drivers share. They stay in the ROM, so that a boot need not copy them,
# and run through the cache. Their variables are in driver-variables.s.

        .equ    EVENT_ERROR, 0x8000

# What firstfile2 and nextfile fill in.
        .equ    ENTRY_NAME_BYTES, 0x14
        .equ    ENTRY_ATTRIBUTE, 0x14
        .equ    ENTRY_SIZE, 0x18
        .equ    ENTRY_SECTOR, 0x20

# jal cannot reach the kernel from here. This has a delay slot too, and uses $t0.
        .macro  ram_call function
        near    $t0, \function
        jalr    $t0
        .endm

rom_return_zero:
        jr      $ra
         move   $v0, $zero
rom_return_one:
        jr      $ra
         li     $v0, 1
rom_return_minus_one:
        jr      $ra
         li     $v0, -1

# A(96h) AddCDROMDevice() and A(97h) AddMemCardDevice()
        .macro  device_adder name, device
\name:
        la      $a0, \device
        near    $t0, add_device
        jr      $t0
         nop
        .endm

        device_adder add_cdrom, cdrom_device
        device_adder add_card, card_device

# C(1Ch) AdjustA0Table(): gives A(00h)-A(09h) and A(3Bh)-A(3Eh) the functions of B(32h)-B(3Fh).
adjust_a_table:
        enter
        near    $a0, a_table
        near    $a1, b_table + 4 * 0x32
        ram_call memcpy
         li     $a2, 4 * 10
        near    $a0, a_table + 4 * 0x3B
        near    $a1, b_table + 4 * 0x3C
        ram_call memcpy
         li     $a2, 4 * 4
        leave

# Returns 0 if $v0 is 0. Otherwise it records that error in FCB $a0, and returns -1.
driver_result:
        beqz    $v0, rom_return_zero
         nop
        b       rom_return_minus_one
         sw     $v0, FCB_ERROR($a0)

# Returns how much of length $a2 lies in the file of FCB $a0. Returns -1 if the position is past the end, or if it or
# the length has any of the bits of $a3. Keeps $a0-$a3.
clip_transfer:
        lw      $t0, FCB_POSITION($a0)
        lw      $t1, FCB_SIZE($a0)
        or      $t2, $t0, $a2
        and     $t2, $t2, $a3
        bnez    $t2, driver_result
         li     $v0, ERROR_ARGUMENT
        bgeu    $t0, $t1, driver_result
         subu   $t1, $t1, $t0
        bleu    $a2, $t1, 1f
         move   $v0, $a2
        move    $v0, $t1
1:      jr      $ra
         nop

# An empty pattern, at $a0, matches every name.
widen_empty_pattern:
        lbu     $t0, 0($a0)
        li      $t1, '*'
        bnez    $t0, 1f
         nop
        sh      $t1, 0($a0)
1:      jr      $ra
         nop

# Returns 1 if name $a1 matches pattern $a0, in which "?" is any character and character $a3 all the rest.
# Where one ends, the other may go on with character $a2.
name_matches:
        lbu     $t0, 0($a0)
        lbu     $t1, 0($a1)
        beq     $t0, $a3, rom_return_one
         addiu  $a0, $a0, 1
        beqz    $t0, 1f
         or     $t2, $t0, $t1
        beqz    $t1, 1f
         addiu  $a1, $a1, 1
        beq     $t0, $t1, name_matches
         nop
        beq     $t0, '?', name_matches
         nop
        b       rom_return_zero
         nop
1:      beq     $t2, $a2, rom_return_one
         nop
        jr      $ra
         sltiu  $v0, $t2, 1
