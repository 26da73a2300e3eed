# The "bu00:" and "bu10:" devices. The directory is changed in RAM, and the changed blocks' records are then written.

card_device:
        .word   card_name, DEVICE_FILE_SYSTEM | DEVICE_BLOCKS, CARD_SECTOR_BYTES, card_title
        .word   0, card_open, 0, return_zero, 0, card_read, card_write, card_erase
        .word   card_undelete, card_find_first, card_find_next, card_format, 0, card_rename, 0, return_zero
card_name:
        .asciz  "bu"
card_title:
        .asciz  "MEMORY CARD"
        .balign 4

# The driver's functions start alike, with the FCB, the name and the third argument in $s0-$s2, and the card
# mounted. They end at card_call_end, with 0 or an error in $v0, or at write_and_end, with a set of blocks in $a1.
        .macro  card_call name
\name:
        enter   5
        move    $s0, $a0
        move    $s1, $a1
        move    $s2, $a2
        move    $s3, $a3
        jal     mount_card
         lw     $a0, FCB_PORT($s0)
        bnez    $v0, card_call_end
         move   $a0, $s1
        .endm

# A(6Dh) dev_card_format(fcb)
card_format:
        enter   5
        move    $s0, $a0
        jal     format_card
         lw     $a0, FCB_PORT($s0)
        b       card_call_end
         nop

write_and_end:
        jal     write_blocks
         lw     $a0, FCB_PORT($s0)
card_call_end:
        jal     driver_result
         move   $a0, $s0
        leave

# A(65h) dev_card_open(fcb, name, mode): a new file has as many blocks as the mode's upper half says.
        card_call card_open
        jal     find_card_file
         andi   $s3, $s2, MODE_CREATE
        bnez    $s3, create_card_file
         move   $s4, $v0
        beqz    $s4, card_call_end
         li     $v0, ERROR_NOT_FOUND
        move    $a1, $zero
opened_card_file:
        lw      $t0, BLOCK_FILE_SIZE($s4)
        addiu   $t1, $s4, BLOCK_BYTES - CARD_DIRECTORY
        sll     $t1, $t1, 1                     # 64 sectors for each 32 bytes
        sw      $t0, FCB_SIZE($s0)
        b       write_and_end
         sw     $t1, FCB_SECTOR($s0)

create_card_file:
        bnez    $s4, card_call_end
         li     $v0, ERROR_EXISTS
        jal     check_card_name
         move   $a0, $s1
        bnez    $v0, card_call_end
         srl    $s2, $s2, 16
        li      $v0, ERROR_ARGUMENT
        beqz    $s2, card_call_end
         move   $t1, $s2
        li      $t2, CARD_DIRECTORY             # find the last block that it needs
1:      beq     $t2, DIRECTORY_END, card_call_end
         li     $v0, ERROR_FULL
        lbu     $t0, BLOCK_STATE($t2)
        addiu   $t2, $t2, BLOCK_BYTES
        sltiu   $t0, $t0, BLOCK_FREE
        addu    $t1, $t1, $t0
        addiu   $t1, $t1, -1
        bnez    $t1, 1b
         move   $s3, $zero                      # the set of its blocks

        li      $t3, 0xFFFF                     # and chain them, backwards
        li      $t4, BLOCK_LAST
2:      addiu   $t2, $t2, -BLOCK_BYTES
        lbu     $t0, BLOCK_STATE($t2)
        nop
        bltu    $t0, BLOCK_FREE, 3f
         nop
        .irp    offset, 4, 8, 12, 16, 20, 24, 28
        sw      $zero, \offset($t2)
        .endr
        sw      $t4, BLOCK_STATE($t2)
        sh      $t3, BLOCK_NEXT($t2)
        move    $s4, $t2
        addiu   $t3, $t2, -CARD_DIRECTORY
        srl     $t3, $t3, 5
        li      $t0, 1
        sllv    $t0, $t0, $t3
        or      $s3, $s3, $t0
        li      $t4, BLOCK_MIDDLE
3:      bne     $t2, CARD_DIRECTORY, 2b
         li     $t0, BLOCK_FIRST
        sw      $t0, BLOCK_STATE($s4)
        sll     $t0, $s2, 13
        sw      $t0, BLOCK_FILE_SIZE($s4)
        addiu   $a0, $s4, BLOCK_NAME
        move    $a1, $s1
        ram_call strncpy
         li     $a2, BLOCK_NAME_LENGTH
        b       opened_card_file
         move   $a1, $s3

# Returns the set of blocks of the file that starts at block $a0, whose states all lie in the same sixteen as the
# first's. It stops at any other, and leaves the size of those that it found in $v1.
blocks_of_file:
        lbu     $t3, BLOCK_STATE($a0)
        addiu   $t1, $a0, -CARD_DIRECTORY
        srl     $t1, $t1, 5
        move    $v0, $zero
        move    $v1, $zero
1:      li      $t0, 1
        sllv    $t0, $t0, $t1
        and     $t2, $v0, $t0
        bnez    $t2, 2f                         # a circle
         or     $v0, $v0, $t0
        sll     $t1, $t1, 5
        lhu     $t1, CARD_DIRECTORY + BLOCK_NEXT($t1)
        addiu   $v1, $v1, 0x2000
        bgeu    $t1, CARD_BLOCKS, 2f
         sll    $t0, $t1, 5
        lbu     $t0, CARD_DIRECTORY + BLOCK_STATE($t0)
        nop
        subu    $t0, $t0, $t3
        addiu   $t0, $t0, -1
        bltu    $t0, 2, 1b                      # a middle or a last block
         nop
2:      jr      $ra
         nop

# Adds $s2 to the state of each block in set $v0, and writes them.
change_blocks:
        move    $a1, $v0
        li      $t1, CARD_DIRECTORY
1:      andi    $t0, $v0, 1
        beqz    $t0, 2f
         lbu    $t0, BLOCK_STATE($t1)
        nop
        addu    $t0, $t0, $s2
        sb      $t0, BLOCK_STATE($t1)
2:      srl     $v0, $v0, 1
        bnez    $v0, 1b
         addiu  $t1, $t1, BLOCK_BYTES
        b       write_and_end
         nop

# A(6Bh) dev_card_erase(fcb, name)
        card_call card_erase
        jal     find_card_file
         li     $s2, BLOCK_DELETED
        move    $a0, $v0
        beqz    $a0, card_call_end
         li     $v0, ERROR_NOT_FOUND
        jal     blocks_of_file
         nop
        b       change_blocks
         nop

# A(6Ch) dev_card_undelete(fcb, name): only if none of its blocks has been used since.
        card_call card_undelete
        jal     find_card_file
         li     $s2, -BLOCK_DELETED
        bnez    $v0, card_call_end
         li     $v0, ERROR_EXISTS
        move    $a0, $s1
        li      $a1, BLOCK_FIRST + BLOCK_DELETED
        jal     find_block
         li     $a2, CARD_DIRECTORY
        move    $a0, $v0
        beqz    $a0, card_call_end
         li     $v0, ERROR_NOT_FOUND
        jal     blocks_of_file
         lw     $s3, BLOCK_FILE_SIZE($a0)
        beq     $v1, $s3, change_blocks
         nop
        b       card_call_end
         li     $v0, ERROR_NOT_FOUND

# A(6Eh) dev_card_rename(fcb, name, new fcb, new name)
        card_call card_rename
        lw      $t0, FCB_PORT($s0)
        lw      $t1, FCB_PORT($s2)
        li      $v0, ERROR_TWO_DEVICES
        bne     $t0, $t1, card_call_end
         nop
        jal     find_card_file
         nop
        move    $s4, $v0
        beqz    $s4, card_call_end
         li     $v0, ERROR_NOT_FOUND
        jal     find_card_file
         move   $a0, $s3
        bnez    $v0, card_call_end
         li     $v0, ERROR_EXISTS
        jal     check_card_name
         move   $a0, $s3
        bnez    $v0, card_call_end
         addiu  $a0, $s4, BLOCK_NAME
        move    $a1, $s3
        ram_call strncpy
         li     $a2, BLOCK_NAME_LENGTH
        addiu   $t0, $s4, -CARD_DIRECTORY
        srl     $t0, $t0, 5
        li      $a1, 1
        b       write_and_end
         sllv   $a1, $a1, $t0

# A(69h) dev_card_firstfile(fcb, pattern, entry)
card_find_first:
        enter   2
        move    $s0, $a2
        move    $s1, $a0
        near    $a0, card_pattern
        ram_call strncpy
         li     $a2, NAME_BYTES - 1
        jal     widen_empty_pattern
         near   $a0, card_pattern
        li      $t0, CARD_DIRECTORY
        store_var $t0, card_search_block
        jal     mount_card
         lw     $a0, FCB_PORT($s1)
        b       1f
         nop

# A(6Ah) dev_card_nextfile(fcb, entry)
card_find_next:
        enter   2
        move    $s0, $a1
        load_var $t0, card_known_port
        lw      $a0, FCB_PORT($a0)
        addiu   $t0, $t0, -1
        beq     $t0, $a0, 1f
         move   $v0, $zero
        jal     mount_card
         nop
1:      bnez    $v0, 3f
         move   $v0, $zero
        load_var $t0, card_finds_deleted
        load_var $a2, card_search_block
        beqz    $t0, 2f
         li     $a1, BLOCK_FIRST
        li      $a1, BLOCK_FIRST + BLOCK_DELETED
2:      li      $a3, '*'
        jal     find_block
         near   $a0, card_pattern
        beqz    $v0, 3f
         addiu  $t0, $v0, BLOCK_BYTES
        store_var $t0, card_search_block
        addiu   $t0, $t0, -CARD_DIRECTORY
        lbu     $t1, BLOCK_STATE($v0)
        lw      $t2, BLOCK_FILE_SIZE($v0)
        sll     $t0, $t0, 1
        andi    $t1, $t1, 0xF0
        sw      $t0, ENTRY_SECTOR($s0)
        sw      $t1, ENTRY_ATTRIBUTE($s0)
        sw      $t2, ENTRY_SIZE($s0)
        move    $a0, $s0
        addiu   $a1, $v0, BLOCK_NAME
        ram_call strncpy
         li     $a2, ENTRY_NAME_BYTES
        move    $v0, $s0
3:      leave
