# The pioscope BIOS. Read reset.s first, then boot.s: together they are the boot, in order.
#
# The ROM is slow, 8 bits wide and shares its bus with the expansion port, so little runs from it.
# The kernel and the shell are stored here and copied to RAM; .phase gives their labels the addresses
# that they have there. The drivers for the CD-ROM and memory cards stay here.
#
# The instruction after a jump or branch runs before the jump takes effect. It is indented by one space.

        .org    0xBFC00000
        .set    noreorder

        .include "definitions.s"
        .include "macros.s"

        .include "reset.s"
        .include "cache.s"
        .include "early-faults.s"

kernel_image:
        .phase  KERNEL_START
        .include "tables.s"
        .include "exceptions.s"
        .include "interrupts.s"
        .include "timers.s"
        .include "events.s"
        .include "threads.s"
        .include "boot.s"
        .include "system.s"
        .include "crash.s"
        .include "devices.s"
        .include "files.s"
        .include "programs.s"
        .include "console.s"
        .include "stdio.s"
        .include "printf.s"
        .include "strings.s"
        .include "memory.s"
        .include "numbers.s"
        .include "arrays.s"
        .include "heap.s"
        .include "pad.s"
        .include "gpu.s"
        .include "monitor.s"
        .include "line-editor.s"
        .include "memory-commands.s"
        .include "port-commands.s"
        .include "pad-patches.s"
kernel_end:
        .if     set_pad_acknowledge + LAST_NEAR_PATCH > KERNEL_LIMIT
        .error  "the kernel has outgrown its room"
        .endif
        .dephase

shell_image:
        .phase  SHELL_START
        .include "shell.s"
shell_end:
        .dephase

        .phase  . - KSEG1 + KSEG0
        .include "drivers.s"
        .include "cdrom.s"
        .include "cdrom-calls.s"
        .include "cdrom-files.s"
        .include "disc-boot.s"
        .include "card.s"
        .include "card-jobs.s"
        .include "card-directory.s"
        .include "card-files.s"
        .dephase
        .include "help.s"
rom_code_end:

# Programs tell a PAL console by the last letter of this text, which pioscope makes an E on one.
        pad_to  0xBFC7FF32
version_text:
        .ascii  "pioscope BIOS, for the region:  "
region_letter:
        .asciz  "A"
        pad_to  0xBFC7FF8C
version_end:

# The usual size, by which other tools know a BIOS.
        pad_to  0xBFC80000
