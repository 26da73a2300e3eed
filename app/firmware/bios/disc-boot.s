# Booting a disc: the program that SYSTEM.CNF names, or else PSX.EXE.

# Returns if there is no disc. Otherwise it ends in the program, or in the monitor with the reason why not.
boot_disc:
        enter
        jal     cd_ask_for_disc
         nop
        jal     cd_wait
         nop
        bnez    $v0, 1f
         nop
        leave

1:      jal     init_cdrom
         nop
        jal     cd_mount
         nop
        la      $s0, no_volume_format
        bnez    $v0, 3f
         near   $a0, boot_settings + SETTING_EVENTS
        near    $a1, boot_settings + SETTING_THREADS
        ram_call get_configuration
         near   $a2, boot_settings + SETTING_STACK
        la      $a1, default_program
        ram_call strcpy
         near   $a0, boot_path
        jal     read_system_cnf
         sb     $zero, BOOT_ARGUMENT($zero)

        la      $a0, booting_format
        near    $a1, boot_path
        kernel_call A_VECTOR, 0x3F
        load_var $a0, boot_settings + SETTING_EVENTS
        load_var $a1, boot_settings + SETTING_THREADS
        ram_call set_configuration
         load_var $a2, boot_settings + SETTING_STACK
        la      $s0, bad_settings_format
        load_var $s1, boot_settings + SETTING_EVENTS
        beq     $v0, -1, 3f
         load_var $s2, boot_settings + SETTING_THREADS
        near    $a0, boot_path
        load_var $a1, boot_settings + SETTING_STACK
        ram_call load_and_execute
         move   $a2, $zero
3:      ram_call report_ending
         nop

# Each line is a name, "=" and a value. A line with any other name is passed over.
read_system_cnf:
        enter   2, CD_SECTOR_BYTES + 4
        la      $a0, system_cnf
        ram_call file_open
         li     $a1, MODE_READ
        bltz    $v0, 4f
         move   $s0, $v0
        move    $a0, $s0
        addiu   $a1, $sp, LOCALS
        ram_call file_read
         li     $a2, CD_SECTOR_BYTES
        move    $s1, $v0
        ram_call file_close
         move   $a0, $s0
        bltz    $s1, 4f
         addiu  $s0, $sp, LOCALS
        addu    $s1, $s1, $s0
        sb      $zero, 0($s1)

1:      move    $a0, $s0
2:      lbu     $t0, 0($s0)
        addiu   $s0, $s0, 1
        beq     $t0, TAB, 2b
         nop
        bgeu    $t0, SPACE, 2b
         nop
        jal     read_setting
         sb     $zero, -1($s0)
        bltu    $s0, $s1, 1b
         nop
4:      leave

# Takes in the line at $a0, which it may change.
read_setting:
        enter   3
        jal     skip_blanks
         nop
        move    $s0, $a0
        ram_call strchr
         li     $a1, '='
        beqz    $v0, 5f
         addiu  $a0, $v0, 1
        jal     skip_blanks
         move   $t9, $v0
        move    $s1, $a0
        sb      $zero, 0($t9)
        jal     end_word
         move   $a0, $s0

        la      $a1, boot_key
        ram_call same_word
         move   $a0, $s0
        beqz    $v0, 1f
         move   $s2, $zero
        jal     end_word
         move   $a0, $s1
        jal     skip_blanks
         nop
        move    $a1, $a0
        sb      $zero, BOOT_ARGUMENT + BOOT_TEXT_BYTES - 1($zero)
        li      $a0, BOOT_ARGUMENT
        ram_call strncpy
         li     $a2, BOOT_TEXT_BYTES - 1
        near    $a0, boot_path
        move    $a1, $s1
        ram_call strncpy
         li     $a2, BOOT_TEXT_BYTES - 1
        b       5f
         nop

1:      la      $a1, setting_keys
        sll     $t0, $s2, 1                     # the names are eight bytes apart, and the values four
        addu    $a1, $a1, $t0
        ram_call same_word
         move   $a0, $s0
        bnez    $v0, 2f
         move   $a0, $s1
        bne     $s2, SETTING_STACK, 1b
         addiu  $s2, $s2, 4
        b       5f
         nop
2:      move    $a1, $zero
        ram_call strtoul
         li     $a2, 16
        sw      $v0, %lo(boot_settings)($s2)
5:      leave

# Moves $a0 past spaces and tabs. Uses $t0 and $at only.
skip_blanks:
        lbu     $t0, 0($a0)
        nop
        addiu   $t0, $t0, -1
        bltu    $t0, SPACE, skip_blanks
         addiu  $a0, $a0, 1
        jr      $ra
         addiu  $a0, $a0, -1

# Ends the word at $a0 with a zero, and leaves the rest of the line in $a0.
end_word:
        lbu     $t0, 0($a0)
        nop
        beqz    $t0, rom_return_zero
         nop
        bgtu    $t0, SPACE, end_word
         addiu  $a0, $a0, 1
        jr      $ra
         sb     $zero, -1($a0)

setting_keys:
        .ascii  "EVENT\0\0\0", "TCB\0\0\0\0\0", "STACK\0"
boot_key:
        .asciz  "BOOT"
system_cnf:
        .asciz  "cdrom:\\SYSTEM.CNF;1"
default_program:
        .asciz  "cdrom:\\PSX.EXE;1"
booting_format:
        .asciz  "Booting %s\n"
no_volume_format:
        .asciz  "The disc has no ISO 9660 volume to boot from.\n"
bad_settings_format:
        .asciz  "SYSTEM.CNF asks for %Xh events and %Xh threads, which the kernel cannot hold.\n"
        .balign 4
