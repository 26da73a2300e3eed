# A mid-boot hook, as cheat carts use.
#
# The pre-boot hook is too early to call the kernel, and a retail BIOS calls the
# post-boot hook only with a disc in. The way between them is a hardware
# breakpoint on 80030000h, where the BIOS enters its shell.

        .org    0x1F000000
        .set    noreorder       # an indented instruction runs before its jump

        .space  0x80                    # no post-boot hook
        .word   pre_boot
        .ascii  "Licensed by Sony Computer Entertainment Inc."
        .balign 0x100

        .equ    SHELL, 0x80030000
        .equ    DEBUG_VECTOR, 0xA0000040        # of a hardware breakpoint

pre_boot:
        la      $t0, vector
        li      $t1, DEBUG_VECTOR
        .irp    offset, 0, 4, 8, 12
        lw      $t2, \offset($t0)
        nop                             # a load needs one instruction to arrive
        sw      $t2, \offset($t1)
        .endr

        li      $t0, SHELL
        mtc0    $t0, $3                 # BPC: the address to stop at
        li      $t0, 0xFFFFFFFF
        mtc0    $t0, $11                # BPCM: compare all of its bits
        li      $t0, 0xE1800000
        mtc0    $t0, $7                 # DCIC: trap when it is fetched
        jr      $ra                     # the BIOS now installs its kernel
         nop

# These four instructions run from the debug vector.
vector:
        lui     $k0, %hi(breakpoint)
        addiu   $k0, $k0, %lo(breakpoint)
        jr      $k0
         nop

breakpoint:
        mtc0    $zero, $7               # disarm it, or it would trap again
        j       mid_boot
         rfe                            # leave the exception

# The kernel is ready, and $ra is where the shell would return to.
mid_boot:
        addiu   $sp, $sp, -24           # the lowest 16 bytes are the callee's
        sw      $ra, 16($sp)

        la      $a0, message
        mfc0    $a1, $14                # EPC: where the breakpoint was
        li      $t2, 0xA0
        jalr    $t2
         li     $t1, 0x3F               # A(3Fh) is printf

        lw      $ra, 16($sp)
        li      $t0, SHELL
        jr      $t0                     # jump to $ra instead, to skip the shell
         addiu  $sp, $sp, 24

message:
        .asciz  "Hello from the mid-boot hook, at %08X!\n"
