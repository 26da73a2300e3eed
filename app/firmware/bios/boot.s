# The rest of the boot, from RAM: the kernel, the shell, the post-boot hook, and a disc or the monitor.

boot:
        li      $sp, PROGRAM_STACK
        jal     start_kernel
         nop

# The mid-boot hook. The kernel is complete, so a cart takes over here with a hardware breakpoint on the
# first store to 80030000h, or on the first fetch from it. Some carts skip the copy by jumping to $ra,
# which works because memcpy has no stack frame.
        show_post 0x6
        la      $a1, shell_image
        la      $a2, shell_end - SHELL_START
        jal     memcpy
         lui    $a0, SHELL_START >> 16
        far_call flush_cache
        show_post 0x7
        far_call SHELL_START

# Whatever ran in the shell's place may have changed any register.
        li      $sp, PROGRAM_STACK
        show_post 0x8
        jal     call_post_boot_hook
         nop
        show_post 0x9
        load_var $t0, has_no_disc
        li      $sp, PROGRAM_STACK
        bnez    $t0, monitor
         nop
        far_call boot_disc
        b       monitor
         nop

start_kernel:
        enter
        show_post 0x2
        jal     install_call_vectors
         nop
        show_post 0x3
        jal     create_control_blocks
         nop
        jal     install_exception_vector
         nop
        show_post 0x4
        jal     find_console
         nop
        show_post 0x5
        jal     install_devices
         li     $a0, 1
        leave

call_post_boot_hook:
        enter   1
        jal     find_cart_header                # an earlier hook may have moved or shrunk EXP1
         lui    $s0, CART >> 16
        bne     $v0, $s0, 1f
         move   $a0, $s0
        far_call match_hook_id
        bne     $v0, HOOK_ID_BYTES, 1f
         addiu  $a2, $s0, POST_BOOT_RECORD + 4
        li      $a1, HOOK_ID_BYTES + MESSAGE_BYTES
        print   post_boot_format                # the message follows the ID
        lw      $t0, POST_BOOT_RECORD($s0)
        nop
        jalr    $t0
         nop
1:      leave

# Returns where EXP1 starts now, or 0 if its window is too small for a header.
find_cart_header:
        lui     $t0, IO_PAGE
        lw      $t1, %lo(EXP1_DELAY)($t0)
        lw      $v0, %lo(EXP1_BASE)($t0)
        srl     $t1, $t1, 16
        andi    $t1, $t1, 0x1F                  # the window is 2^n bytes
        bltu    $t1, 8, return_zero
         srlv   $v0, $v0, $t1
        jr      $ra
         sllv   $v0, $v0, $t1                   # the base is aligned to it

post_boot_format:
        .asciz  "%.*s\n"
        .balign 4
