# The CD-ROM calls that work on sectors.

        .equ    LEAD_IN_SECTORS, 150

# A(54h), A(71h) _96_init() and A(95h) CdInitSubFunc(): forgets what it knew of the disc.
init_cdrom:
        enter
        store_var $zero, cd_root
        jal     cd_new_job
         store_var $zero, cd_buffered_sector
        li      $a1, CD_DOUBLE_SPEED
        cd_then CD_SET_MODE, 1
        cd_then CD_GET_STATUS
        jal     cd_run
         nop
        leave

# Asks whether there is a disc. The answer takes a while, and cd_wait returns it.
cd_ask_for_disc:
        enter
        jal     cd_new_job
         nop
        cd_then CD_GET_TRACKS
        jal     cd_start
         nop
        leave

# A(A5h) CdReadSector(count, sector, buffer): returns the count, or -1.
cd_read_sectors:
        blez    $a0, rom_return_minus_one
         nop
        enter   3
        move    $s0, $a0
        addiu   $s1, $a1, LEAD_IN_SECTORS
        jal     cd_new_job
         move   $s2, $a2
        li      $t3, 75
        jal     split_to_bcd
         move   $a1, $zero
        jal     split_to_bcd
         li     $t3, 60
        jal     split_to_bcd
         li     $t3, 100
        bnez    $s1, 1f                         # beyond any disc
         nop
        cd_then CD_SET_LOCATION, 3
        move    $a0, $s0
        move    $a1, $s2
        jal     cd_add_reading
         li     $a2, CD_DOUBLE_SPEED
        jal     cd_run
         nop
        bnez    $v0, 2f
         move   $v0, $s0
1:      jal     cd_release
         nop
        li      $v0, -1
2:      leave

# Divides $s1 by $t3, and shifts the remainder into $a1 as two decimal digits.
split_to_bcd:
        divu    $zero, $s1, $t3
        mflo    $s1
        mfhi    $t0
        li      $t1, 10
        sll     $a1, $a1, 8
        divu    $zero, $t0, $t1
        mflo    $t0
        mfhi    $t1
        sll     $t0, $t0, 4
        or      $t0, $t0, $t1
        jr      $ra
         or     $a1, $a1, $t0

# Adds the steps that read $a0 sectors to $a1 in mode $a2.
cd_add_reading:
        enter
        store_var $a0, cd_sectors_left
        store_var $a1, cd_target
        andi    $t0, $a2, 0x10
        bnez    $t0, 1f
         li     $t1, 0x918 / 4
        andi    $t0, $a2, 0x20
        bnez    $t0, 1f
         li     $t1, 0x924 / 4
        li      $t1, CD_SECTOR_BYTES / 4
1:      store_var $t1, cd_sector_words
        move    $a1, $a2
        cd_then CD_SET_MODE, 1
        li      $a0, CD_READ | (CD_HAS_SECTOR << 16)
        andi    $t0, $a2, 0x100
        beqz    $t0, 2f
         nop
        addiu   $a0, $a0, CD_READ_STREAM - CD_READ
2:      jal     cd_add_step
         nop
        cd_then CD_PAUSE, 0, CD_COMPLETE
        leave

# A(A6h) CdGetStatus(): returns the drive's status byte, or -1.
cd_get_status:
        enter   0, 4
        jal     cd_new_job
         nop
        addiu   $t0, $sp, LOCALS
        store_var $t0, cd_status_target
        cd_then CD_GET_STATUS
        jal     cd_run
         nop
        beqz    $v0, 1f
         li     $v0, -1
        lbu     $v0, LOCALS($sp)
1:      leave

# The calls that do not wait all start and end alike. Their arguments are in $s0-$s2 meanwhile.
        .macro  async_call name
\name:
        enter   3
        move    $s0, $a0
        move    $s1, $a1
        jal     cd_new_job
         move   $s2, $a2
        .endm

# A(78h) CdAsyncSeekL(&minute, second and sector, in BCD)
        async_call cd_async_seek
        ulw     $a1, 0($s0)
        cd_then CD_SET_LOCATION, 3
        cd_then CD_SEEK, 0, CD_COMPLETE
        b       1f
         nop

# A(7Ch) CdAsyncGetStatus(&status)
        async_call cd_async_get_status
        store_var $s0, cd_status_target
        cd_then CD_GET_STATUS
        b       1f
         nop

# A(81h) CdAsyncSetMode(mode)
        async_call cd_async_set_mode
        move    $a1, $s0
        cd_then CD_SET_MODE, 1
        b       1f
         nop

# A(7Eh) CdAsyncReadSector(count, buffer, mode)
cd_async_read:
        blez    $a0, rom_return_zero
         nop
        async_call cd_async_read_some
        move    $a0, $s0
        move    $a1, $s1
        jal     cd_add_reading
         move   $a2, $s2
1:      jal     cd_run_async
         nop
        leave

# A(94h) CdromGetInt5errCode(&status, &code): the drive's last refusal.
cd_get_error:
        lbu     $t0, %lo(cd_error)($zero)
        lbu     $t1, %lo(cd_error + 1)($zero)
        sb      $t0, 0($a0)
        jr      $ra
         sb     $t1, 0($a1)
