# A post-boot hook.
#
# When its kernel and shell have run, the BIOS looks for an ID at 1F000004h,
# prints it with the message that follows, and calls the address stored before
# it. A retail BIOS does so only with a disc in.

        .org    0x1F000000
        .set    noreorder       # an indented instruction runs before its jump

        .word   post_boot
        .ascii  "Licensed by Sony Computer Entertainment Inc."
        .asciz  "\nThis message is in the cart's header."
        .balign 0x100

post_boot:
        addiu   $sp, $sp, -24           # the lowest 16 bytes are the callee's
        sw      $ra, 16($sp)

# A kernel call is a call to A0h, B0h or C0h, with the function's number in $t1.
        la      $a0, message
        la      $a1, post_boot
        li      $t2, 0xA0
        jalr    $t2
         li     $t1, 0x3F               # A(3Fh) is printf

        lw      $ra, 16($sp)
        addiu   $sp, $sp, 24            # a load needs one instruction to arrive
        jr      $ra                     # let the BIOS go on
         nop

message:
        .asciz  "Hello from the post-boot hook, at %08X!\n"
