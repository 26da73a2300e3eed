# The shell. A retail BIOS shows its logo here, and returns to the kernel when there is a disc to boot.
# This one prints the banner, looks for a disc meanwhile, and returns either way.
# The monitor is part of the kernel, so it is still there after a cart or a program has taken the shell's place.

shell:
        enter
        far_call cd_ask_for_disc
        la      $a0, shell_banner
        la      $a1, bios_name
        load_var $a3, console
        lw      $a2, RAM_MEGABYTES($zero)
        lw      $a3, CONSOLE_NAME($a3)
        kernel_call A_VECTOR, 0x3F
        load_var $t0, console
        la      $a0, shell_hint
        near    $t1, no_console
        bne     $t0, $t1, 1f
         nop
        la      $a0, shell_no_hint
1:      kernel_call A_VECTOR, 0x3F

        li      $t0, PRE_BOOT_CALLED
        lw      $a1, 0($t0)
        la      $a0, shell_pre_boot
        beqz    $a1, 1f
         nop
        kernel_call A_VECTOR, 0x3F
1:      far_call cd_wait
        xori    $v0, $v0, 1
        store_var $v0, has_no_disc
        leave

shell_banner:
        .asciz  "%s\n%d MiB of RAM, %s."
shell_hint:
        .ascii  " Type help for commands."
shell_no_hint:
        .asciz  "\n"
shell_pre_boot:
        .asciz  "EXP1: pre-boot hook at %08X\n"
        .balign 4
