# Runs in RAM and reads the bus, as a loader does: a ROM by words and by bytes, and then four kinds of register.
# What the registers hold differs between engines, so only the ROM goes into the checksum.

        .equ    ROM_DATA, ROM_CODE + ROM_DATA_OFFSET
        .equ    REGISTER_TURNS, 256

        .set    noreorder
round:
        li      $a0, ROM_DATA
        addiu   $a1, $a0, 0x1000
        li      $a2, DATA
1:      lw      $t0, 0($a0)
        addiu   $a0, $a0, 4
        addu    $s7, $s7, $t0
        sw      $t0, 0($a2)
        bne     $a0, $a1, 1b
         addiu  $a2, $a2, 4

        li      $a0, ROM_DATA
        addiu   $a1, $a0, 0x400
1:      lbu     $t0, 0($a0)
        sll     $t1, $s7, 5
        addu    $s7, $s7, $t0
        addiu   $a0, $a0, 1
        bne     $a0, $a1, 1b
         xor    $s7, $s7, $t1

        lui     $a0, 0xBF80
        li      $a1, REGISTER_TURNS
1:      lw      $t0, 0x1070($a0)        # I_STAT
        addiu   $a1, $a1, -1
        andi    $t0, $t0, 1
        lw      $t1, 0x1814($a0)        # GPUSTAT
        addu    $s7, $s7, $a1
        srl     $t1, $t1, 26
        lhu     $t2, 0x1120($a0)        # timer 2's count, which is never the same
        or      $t0, $t0, $t1
        andi    $t2, $t2, 0xFF
        lhu     $t3, 0x1DAE($a0)        # SPUSTAT
        bnez    $a1, 1b
         or     $t0, $t0, $t2
        jr      $ra
         nop
