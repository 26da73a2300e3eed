# A memory card's directory: bringing it into RAM, searching it, and writing its records back.
# Here a block is the address of its record, and a set of blocks has a bit for each.

        .equ    DIRECTORY_END, CARD_DIRECTORY + CARD_BLOCKS * BLOCK_BYTES

# A(55h), A(70h) _bu_init(): takes in whatever cards there are, so that they no longer count as changed.
init_card_files:
        enter
        store_var $zero, card_formats
        jal     mount_card
         li     $a0, 0x10
        jal     mount_card
         li     $a0, 0x00
        move    $v0, $zero
        leave

        .macro  setter name, variable
\name:
        load_var $v0, \variable
        jr      $ra
         store_var $a0, \variable
        .endm

# A(ADh) _card_auto(flag): whether a card with no directory is formatted.
        setter  set_card_formatting, card_formats
# C(1Ah) set_card_find_mode(deleted)
        setter  set_card_find_mode, card_finds_deleted

# C(1Dh) get_card_find_mode()
get_card_find_mode:
        load_var $v0, card_finds_deleted
        jr      $ra
         nop

# A(6Fh)
clear_card_error:
        b       rom_return_zero
         sw     $zero, FCB_ERROR($a0)

# Makes sure that the directory in RAM is that of the card in port $a0. Returns 0, or an error.
mount_card:
        enter   1
        load_var $t0, card_is_started
        move    $s0, $a0
        beqz    $t0, 2f
         li     $v0, ERROR_GENERAL
        jal     wait_for_job
         nop
        load_var $t0, card_known_port
        addiu   $t1, $s0, 1
        bne     $t0, $t1, 1f
         move   $a1, $zero
        jal     request_and_wait
         li     $t9, CARD_ASKING
        beqz    $v0, 2f
         move   $a0, $s0
1:      jal     load_directory
         move   $a1, $zero
        jal     finish_job
         move   $a0, $s0
        load_var $t0, job_result
        load_var $t1, card_formats
        bne     $t0, CARD_EVENT_NEW, 2f
         nop
        beqz    $t1, 2f
         nop
        jal     format_card
         move   $a0, $s0
2:      leave

# Writes the records of the blocks in set $a1 to port $a0, the lowest last. Returns 0, or an error.
write_blocks:
        enter   3
        move    $s0, $a0
        move    $s1, $a1
        li      $s2, CARD_BLOCKS - 1
1:      srlv    $t0, $s1, $s2
        andi    $t0, $t0, 1
        beqz    $t0, 2f
         move   $v0, $zero
        move    $a0, $s0
        addiu   $a1, $s2, 1
        sll     $a2, $s2, 5
        jal     write_record
         addiu  $a2, $a2, CARD_DIRECTORY
        bnez    $v0, 3f
         nop
2:      bnez    $s2, 1b
         addiu  $s2, $s2, -1
3:      leave

# Writes record $a2 to sector $a1 of port $a0, with its checksum. Returns 0, or an error.
write_record:
        enter   3
        move    $s0, $a0
        move    $s1, $a1
        move    $s2, $a2
        near    $a0, card_sector
        ram_call bzero
         li     $a1, CARD_SECTOR_BYTES
        near    $a0, card_sector
        move    $a1, $s2
        ram_call memcpy
         li     $a2, BLOCK_BYTES
        near    $a0, card_sector
        jal     xor_bytes
         li     $a1, CARD_SECTOR_BYTES - 1
        sb      $v0, 0($a0)
        move    $a0, $s0
        move    $a1, $s1
        near    $a2, card_sector
        jal     request_and_wait
         li     $t9, CARD_WRITING
        leave

free_block_record:
        .word   BLOCK_FREE, 0, 0xFFFF, 0, 0, 0, 0, 0
unused_spare_record:
        .word   -1, 0, 0xFFFF, 0, 0, 0, 0, 0

# Port $a0. Returns 0, or an error.
format_card:
        enter   2
        load_var $t0, card_is_started
        move    $s0, $a0
        beqz    $t0, 3f
         li     $v0, ERROR_GENERAL
        jal     wait_for_job
         move   $s1, $zero
        la      $a2, card_header
        store_var $a2, card_is_new
1:      move    $a0, $s0
        jal     write_record
         move   $a1, $s1
        bnez    $v0, 3f
         addiu  $s1, $s1, 1
        la      $a2, free_block_record
        bltu    $s1, FIRST_SPARE_RECORD, 1b
         nop
        bltu    $s1, FIRST_SPARE, 1b
         addiu  $a2, $a2, unused_spare_record - free_block_record
        store_var $zero, card_known_port
        jal     mount_card
         move   $a0, $s0
3:      leave

# Returns the first block from $a2 on that has state $a1 and a name that matches $a0, or 0. $a3 is as for
# name_matches.
find_block:
        enter   3
        move    $s0, $a0
        move    $s1, $a1
        move    $s2, $a2
1:      bgeu    $s2, DIRECTORY_END, 3f
         move   $v0, $zero
        lbu     $t0, BLOCK_STATE($s2)
        move    $a0, $s0
        bne     $t0, $s1, 2f
         addiu  $a1, $s2, BLOCK_NAME
        jal     name_matches
         move   $a2, $zero
        bnez    $v0, 3f
         move   $v0, $s2
2:      b       1b
         addiu  $s2, $s2, BLOCK_BYTES
3:      leave

# The same, for a file that is not deleted.
find_card_file:
        li      $a1, BLOCK_FIRST
        li      $a3, -1
        b       find_block
         li     $a2, CARD_DIRECTORY

# Returns 0 if a record can hold name $a0, or else an error.
check_card_name:
        enter
        ram_call strlen
         nop
        addiu   $t0, $v0, -1
        bltu    $t0, BLOCK_NAME_LENGTH, 1f
         move   $v0, $zero
        li      $v0, ERROR_ARGUMENT
1:      leave
