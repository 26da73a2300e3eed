# A BIOS for the peers: it turns the cache on, copies the workload to RAM and starts it.

        .org    0xBFC00000
        .set    noreorder

        .macro  set_register register, value
        li      $t0, \value
        sw      $t0, \register
        .endm

        set_register BIOS_DELAY, 0x0013243F
        set_register RAM_SIZE, 0x00000B88
        set_register COM_DELAY, 0x00031125

# With the cache isolated and in tag mode, a store invalidates a line.
        set_register 0xFFFE0130, 0x00000804
        lui     $t0, 1
        mtc0    $t0, $12
        li      $t0, 0x1000
1:      addiu   $t0, $t0, -16
        bnez    $t0, 1b
         sw     $zero, 0($t0)
        mtc0    $zero, $12
        set_register 0xFFFE0130, 0x0001E988

        la      $a0, program
        la      $a1, program_end
        li      $a2, PROGRAM
        move    $t1, $a2
1:      lw      $t0, 0($a0)
        addiu   $a0, $a0, 4
        sw      $t0, 0($t1)
        bne     $a0, $a1, 1b
         addiu  $t1, $t1, 4
        jr      $a2
         nop

# Peers patch the first 64 KiB of a BIOS.
        .org    0xBFC10000
program:
        .incbin "program.bin"
program_end:

# They take no cart, so what pioscope fetches from EXP1 they fetch from here, over the same 8-bit bus.
        .org    ROM_CODE
        .include "loops.s"
        .include "rom-data.s"

        .org    0xBFC80000
