# A Datel cart (Action Replay, GameShark) that rewrites its own flash.
#
# The board has 128 KiB of flash at 1F000000h, then a gap that holds its switch,
# and more flash at 1F040000h. This image fits in the first part.

        .org    0x1F000000
        .set    noreorder       # an indented instruction runs before its jump

        .word   post_boot
        .ascii  "Licensed by Sony Computer Entertainment Inc."
        .asciz  "\nFlash example for a Datel board."
        .balign 0x100

        .equ    SWITCH, 0xBF020018      # bit 0 is 1 when it is on

        .include "flash-rewrite.s"
