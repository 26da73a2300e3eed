# Programs built with Sony's libraries patch the pad driver, at fixed distances from B(5Bh). So that
# function comes last in the kernel, with nothing after it but variables, and the entry points that they look for.
# The farthest patch, one word at +1988h, lands above the kernel and below any stack in use.

# B(5Bh) ChangeClearPAD(flag): as C(0Ah), for the vertical blank once the pads have been read.
set_pad_acknowledge:
        load_var $v0, pad_acknowledge
        jr      $ra
         store_var $a0, pad_acknowledge

# The nearest patch is at +3D8h, and the last but one ends here.
        .equ    FIRST_PATCH, 0x3D8
        .equ    LAST_NEAR_PATCH, 0x9E0
        .include "driver-variables.s"
        pad_to  set_pad_acknowledge + FIRST_PATCH

# This driver cannot send data to a controller, and says so with a register dump.
        pad_to  set_pad_acknowledge + 0x7A0
set_pad_output:
        break

        pad_to  set_pad_acknowledge + 0x884
enable_pads:
        li      $t0, 1
        jr      $ra
         store_var $t0, pads_enabled

        pad_to  set_pad_acknowledge + 0x894
disable_pads:
        jr      $ra
         store_var $zero, pads_enabled
