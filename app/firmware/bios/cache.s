# The instruction cache does not notice stores, so it must be flushed before new code runs.

        .equ    CACHE_BYTES, 0x1000
        .equ    CACHE_LINE, 16
        .equ    CACHE_TAG_MODE, 0x00000804
        .equ    CACHE_NORMAL, 0x0001E988        # the instruction cache and the scratchpad are on
        .equ    SR_ISOLATE_CACHE, 0x00010000

# A(44h) FlushCache(). While the cache is isolated, a store goes to it and not to memory; in tag mode,
# a zero marks its line as empty. That cannot be done from cached code, so this stays in the ROM.
# Uses $t0-$t3 only.
flush_cache:
        mfc0    $t3, $12
        li      $t2, CACHE_CONTROL
        mtc0    $zero, $12                      # an interrupt now could not save its registers
        li      $t0, CACHE_TAG_MODE
        sw      $t0, 0($t2)
        li      $t0, SR_ISOLATE_CACHE
        mtc0    $t0, $12
        move    $t0, $zero
        li      $t1, CACHE_BYTES - 16 * CACHE_LINE
1:
        .irp    line, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
        sw      $zero, \line * CACHE_LINE($t0)
        .endr
        bne     $t0, $t1, 1b
         addiu  $t0, $t0, 16 * CACHE_LINE
        mtc0    $zero, $12
        li      $t0, CACHE_NORMAL
        sw      $t0, 0($t2)
        jr      $ra
         mtc0   $t3, $12
