# What the Loads workload reads from a ROM.

        .org    ROM_CODE + ROM_DATA_OFFSET
        .set    noise, 1
        .rept   1024
        .set    noise, (noise * 69069 + 1) & 0xFFFFFFFF
        .word   noise
        .endr
