# An Xplorer cart that rewrites its own flash.
#
# The board has 256 KiB of flash at 1F000000h, a switched bank at 1F040000h, and
# its ports at 1F060000h. This image fits in the first part.

        .org    0x1F000000
        .set    noreorder       # an indented instruction runs before its jump

        .word   post_boot
        .ascii  "Licensed by Sony Computer Entertainment Inc."
        .asciz  "\nFlash example for an Xplorer board."
        .balign 0x100

        .equ    SWITCH, 0xBF060000      # bit 0 is 1 when it is on

        .include "flash-rewrite.s"
