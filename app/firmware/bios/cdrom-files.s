# The "cdrom:" device: files of an ISO 9660 volume. Names match in any letter case, with or without their ";1".

        .equ    VOLUME_SECTOR, 16
        .equ    VOLUME_ROOT, 0x9C

# A directory record.
        .equ    RECORD_SECTOR, 0x02
        .equ    RECORD_SIZE, 0x0A
        .equ    RECORD_FLAGS, 0x19
        .equ    RECORD_NAME_LENGTH, 0x20
        .equ    RECORD_NAME, 0x21
        .equ    RECORD_IS_DIRECTORY, 2

cdrom_device:
        .word   cdrom_name, DEVICE_FILE_SYSTEM | DEVICE_BLOCKS, CD_SECTOR_BYTES, cdrom_title
        .word   0, cd_open, 0, return_zero, 0, cd_read, return_zero, 0
        .word   0, cd_find_first, cd_find_next, 0, cd_change_directory, 0, 0, return_zero
cdrom_name:
        .asciz  "cdrom"
cdrom_title:
        .asciz  "CD-ROM"
        .balign 4

# Brings sector $a0 to CD_BUFFER, unless it is there. Returns 1, or -1.
cd_buffer_sector:
        load_var $t0, cd_buffered_sector        # one more than its number, so that 0 is none
        addiu   $t1, $a0, 1
        beq     $t0, $t1, rom_return_one
         move   $a1, $a0
        enter   1
        move    $s0, $t1
        store_var $zero, cd_buffered_sector
        li      $a0, 1
        jal     cd_read_sectors
         li     $a2, CD_BUFFER
        bltz    $v0, 1f
         nop
        store_var $s0, cd_buffered_sector
1:      leave

# Points scan $a0 at the start of the directory whose record is at $a1.
cd_enter_directory:
        ulw     $t0, RECORD_SECTOR($a1)
        ulw     $t1, RECORD_SIZE($a1)
        sw      $t0, SCAN_SECTOR($a0)
        sw      $t1, SCAN_SIZE($a0)
        jr      $ra
         sw     $zero, SCAN_OFFSET($a0)

# Finds the root directory, if that has not been done. Returns 0, or an error.
cd_mount:
        load_var $t0, cd_root
        nop
        bnez    $t0, rom_return_zero
         nop
        enter
        jal     cd_buffer_sector
         li     $a0, VOLUME_SECTOR
        lw      $t0, CD_BUFFER($zero)
        bltz    $v0, 1f
         li     $v0, ERROR_GENERAL
        bne     $t0, 0x30444301, 1f             # 1, then "CD0"
         li     $a1, CD_BUFFER + VOLUME_ROOT
        jal     cd_enter_directory
         near   $a0, cd_root
        jal     cd_enter_directory
         near   $a0, cd_directory
        move    $v0, $zero
1:      leave

# Returns the next record that matches the pattern of scan $a0, with its name in cd_name.
# If there is none, returns 0 with an error in $v1.
cd_scan:
        enter   2
        move    $s0, $a0
1:      lw      $s1, SCAN_OFFSET($s0)
        lw      $t0, SCAN_SIZE($s0)
        lw      $a0, SCAN_SECTOR($s0)
        bgeu    $s1, $t0, 5f
         li     $v1, ERROR_NOT_FOUND
        srl     $t0, $s1, 11
        jal     cd_buffer_sector
         addu   $a0, $a0, $t0
        bltz    $v0, 5f
         li     $v1, ERROR_GENERAL
        andi    $t0, $s1, CD_SECTOR_BYTES - 1
        lbu     $t1, CD_BUFFER($t0)
        ori     $t2, $s1, CD_SECTOR_BYTES - 1
        addiu   $t2, $t2, 1
        bleu    $t1, RECORD_NAME, 1b            # the rest of this sector is padding
         sw     $t2, SCAN_OFFSET($s0)
        addu    $t1, $t1, $s1
        sw      $t1, SCAN_OFFSET($s0)
        addiu   $s1, $t0, CD_BUFFER

        lbu     $a2, RECORD_NAME_LENGTH($s1)
        lbu     $t0, RECORD_NAME($s1)
        bgeu    $a2, NAME_BYTES, 1b
         addiu  $a1, $s1, RECORD_NAME
        bgeu    $t0, 2, 2f                      # 0 and 1 stand for "." and ".."
         nop
        la      $a1, two_dots
        addiu   $a2, $t0, 1
2:      jal     copy_in_capitals
         near   $a0, cd_name
        addiu   $a0, $s0, SCAN_PATTERN
        near    $a1, cd_name
        li      $a3, '*'
        jal     name_matches
         li     $a2, ';'
        beqz    $v0, 1b
         move   $v0, $s1
        b       6f
         nop
5:      move    $v0, $zero
6:      leave

two_dots:
        .ascii  ".."
        .balign 4

# Copies $a2 characters from $a1 to $a0, and ends them.
copy_in_capitals:
        beqz    $a2, rom_return_zero
         sb     $zero, 0($a0)
        lbu     $t0, 0($a1)
        addiu   $a1, $a1, 1
        addiu   $t1, $t0, -'a'
        sltiu   $t1, $t1, 26
        sll     $t1, $t1, 5
        subu    $t0, $t0, $t1
        sb      $t0, 0($a0)
        addiu   $a0, $a0, 1
        b       copy_in_capitals
         addiu  $a2, $a2, -1

# Points scan $a0 at the directory that path $a1 ends in, with the last name as its pattern.
# Returns 0, or an error.
cd_follow_path:
        enter   3
        move    $s0, $a0
        jal     cd_mount
         move   $s1, $a1
        bnez    $v0, 6f
         lbu    $t0, 0($s1)
        near    $t1, cd_root
        beq     $t0, '\\', 1f
         nop
        beq     $t0, '/', 1f
         nop
        near    $t1, cd_directory
1:      lw      $t0, SCAN_SECTOR($t1)
        lw      $t1, SCAN_SIZE($t1)
        sw      $t0, SCAN_SECTOR($s0)
        sw      $t1, SCAN_SIZE($s0)
        sw      $zero, SCAN_OFFSET($s0)

2:      move    $a1, $s1
3:      lbu     $s2, 0($s1)
        addiu   $s1, $s1, 1
        beqz    $s2, 4f
         subu   $a2, $s1, $a1
        beq     $s2, '/', 4f
         nop
        bne     $s2, '\\', 3b
         nop
4:      bgtu    $a2, NAME_BYTES, 6f
         li     $v0, ERROR_NOT_FOUND
        addiu   $a2, $a2, -1
        jal     copy_in_capitals
         addiu  $a0, $s0, SCAN_PATTERN
        beqz    $s2, 6f
         move   $v0, $zero
        jal     cd_descend
         move   $a0, $s0
        beqz    $v0, 2b
         nop
6:      leave

# Moves scan $a0 into the directory that its pattern names, if it has one. Returns 0, or an error.
cd_descend:
        lbu     $t0, SCAN_PATTERN($a0)
        nop
        beqz    $t0, rom_return_zero
         nop
        enter   1
        jal     cd_scan
         move   $s0, $a0
        move    $a1, $v0
        beqz    $a1, 1f
         move   $v0, $v1
        lbu     $t0, RECORD_FLAGS($a1)
        li      $v0, ERROR_NOT_FOUND
        andi    $t0, $t0, RECORD_IS_DIRECTORY
        beqz    $t0, 1f
         nop
        jal     cd_enter_directory
         move   $a0, $s0
        move    $v0, $zero
1:      leave

# A(5Fh) dev_cd_open(fcb, path, mode)
cd_open:
        enter   1, SCAN_BYTES
        move    $s0, $a0
        jal     cd_follow_path
         addiu  $a0, $sp, LOCALS
        bnez    $v0, 1f
         nop
        jal     cd_scan
         addiu  $a0, $sp, LOCALS
        move    $t2, $v0
        beqz    $t2, 1f
         move   $v0, $v1
        ulw     $t0, RECORD_SECTOR($t2)
        ulw     $t1, RECORD_SIZE($t2)
        sw      $t0, FCB_SECTOR($s0)
        sw      $t1, FCB_SIZE($s0)
        move    $v0, $zero
1:      jal     driver_result
         move   $a0, $s0
        leave

# A(A4h) CdGetLbn(path): returns the file's first sector, or -1.
cd_find_sector:
        enter   0, FCB_BYTES
        move    $a1, $a0
        jal     cd_open
         addiu  $a0, $sp, LOCALS
        bnez    $v0, 1f
         nop
        lw      $v0, LOCALS + FCB_SECTOR($sp)
1:      leave

# A(60h) dev_cd_read(fcb, buffer, length): whole sectors only. The count stops at the file's end.
cd_read:
        enter   2
        move    $s0, $a0
        jal     clip_transfer
         li     $a3, CD_SECTOR_BYTES - 1
        bltz    $v0, 1f
         move   $s1, $v0
        lw      $t0, FCB_POSITION($s0)
        lw      $t1, FCB_SECTOR($s0)
        move    $a2, $a1
        srl     $t0, $t0, 11
        addu    $a1, $t0, $t1
        addiu   $a0, $s1, CD_SECTOR_BYTES - 1
        jal     cd_read_sectors
         srl    $a0, $a0, 11
        li      $t0, ERROR_GENERAL
        bgez    $v0, 2f
         lw     $t1, FCB_POSITION($s0)
        b       1f
         sw     $t0, FCB_ERROR($s0)
2:      move    $v0, $s1
        addu    $t1, $t1, $s1
        sw      $t1, FCB_POSITION($s0)
1:      leave

# A(64h) dev_cd_chdir(fcb, path)
cd_change_directory:
        enter   1, SCAN_BYTES
        move    $s0, $a0
        jal     cd_follow_path
         addiu  $a0, $sp, LOCALS
        bnez    $v0, 1f
         nop
        jal     cd_descend
         addiu  $a0, $sp, LOCALS
        lw      $t0, LOCALS + SCAN_SECTOR($sp)
        bnez    $v0, 1f
         lw     $t1, LOCALS + SCAN_SIZE($sp)
        store_var $t0, cd_directory + SCAN_SECTOR
        store_var $t1, cd_directory + SCAN_SIZE
1:      jal     driver_result
         move   $a0, $s0
        leave

# A(62h) dev_cd_firstfile(fcb, pattern, entry)
cd_find_first:
        enter   2
        move    $s0, $a2
        jal     cd_follow_path
         near   $a0, cd_search
        jal     widen_empty_pattern
         near   $a0, cd_search + SCAN_PATTERN
        beqz    $v0, 1f
         move   $v0, $zero
        b       2f
         store_var $zero, cd_search + SCAN_SIZE

# A(63h) dev_cd_nextfile(fcb, entry)
cd_find_next:
        enter   2
        move    $s0, $a1
1:      jal     cd_scan
         near   $a0, cd_search
        beqz    $v0, 2f
         move   $s1, $v0
        lbu     $t0, RECORD_NAME($s1)
        move    $a0, $s0
        bltu    $t0, 2, 1b
         near   $a1, cd_name
        ulw     $t1, RECORD_SIZE($s1)
        ulw     $t2, RECORD_SECTOR($s1)
        sw      $zero, ENTRY_ATTRIBUTE($s0)
        sw      $t1, ENTRY_SIZE($s0)
        sw      $t2, ENTRY_SECTOR($s0)
        ram_call strncpy
         li     $a2, ENTRY_NAME_BYTES
        move    $v0, $s0
2:      leave
