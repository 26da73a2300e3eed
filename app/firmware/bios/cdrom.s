# The CD-ROM drive. A job is a short list of commands, and cd_step takes it on at each of the drive's interrupts:
# from a handler if the caller has not waited, and otherwise from a loop, which works with interrupts off.
# Between jobs the kernel leaves the interrupt alone, so a program may drive the hardware itself.

        .equ    CD_GET_STATUS, 0x01
        .equ    CD_SET_LOCATION, 0x02
        .equ    CD_READ, 0x06
        .equ    CD_PAUSE, 0x09
        .equ    CD_SET_MODE, 0x0E
        .equ    CD_GET_TRACKS, 0x13
        .equ    CD_SEEK, 0x15
        .equ    CD_READ_STREAM, 0x1B

# The drive's interrupts.
        .equ    CD_HAS_SECTOR, 1
        .equ    CD_COMPLETE, 2
        .equ    CD_ACCEPTED, 3
        .equ    CD_AT_END, 4
        .equ    CD_REFUSED, 5

        .equ    CD_DOUBLE_SPEED, 0x80
        .equ    CD_WANT_DATA, 0x80
        .equ    CD_CLEAR_ALL, 0x5F              # the interrupt and the parameters
        .equ    IRQ_CDROM, 1 << 2
        .equ    CD_PRIORITY, 0
        .equ    CLASS_CDROM, 0xF0000003
        .equ    CD_EVENT_SECTORS, 0x10
        .equ    CD_EVENT_DONE, 0x20
        .equ    CD_EVENT_END, 0x80

# A step of a job.
        .equ    STEP_COMMAND, 0                 # 0 ends the list
        .equ    STEP_COUNT, 1
        .equ    STEP_ENDS_AT, 2                 # the interrupt that completes it
        .equ    STEP_PARAMETERS, 4
        .equ    STEP_BYTES, 8

# Adds a step, whose parameters are in $a1 with the first in its lowest byte.
        .macro  cd_then command, count=0, ends_at=CD_ACCEPTED
        li      $a0, \command | (\count << 8) | (\ends_at << 16)
        jal     cd_add_step
         nop
        .endm

# The four addresses of the drive, in $t8. The first chooses what the others mean.
        .macro  cd_bank number
        lui     $t8, IO_PAGE
        li      $t0, \number
        sb      $t0, %lo(CD_STAT)($t8)
        .endm

# A(56h), A(72h) _96_remove() and A(A3h) DequeueCdIntr(): gives up any job, and the interrupt with it.
cd_release:
        load_var $t1, cd_next_step
        lui     $t8, IO_PAGE
        beqz    $t1, rom_return_zero
         nop
        enter
        lw      $t0, %lo(I_MASK)($t8)
        li      $t1, ~IRQ_CDROM
        and     $t0, $t0, $t1
        sw      $t0, %lo(I_MASK)($t8)
        store_var $zero, cd_next_step
        li      $a0, CD_PRIORITY
        ram_call dequeue_handler
         near   $a1, cd_element
        ram_call enable_interrupts
         load_var $a0, cd_saved_mask
        move    $v0, $zero
        leave

# Starts an empty job in place of any other.
cd_new_job:
        enter
        jal     cd_release
         nop
        cd_bank 1
        lw      $t0, %lo(I_MASK)($t8)
        li      $t1, CD_CLEAR_ALL
        andi    $t2, $t0, IRQ_CDROM
        xor     $t0, $t0, $t2
        sw      $t0, %lo(I_MASK)($t8)
        store_var $t2, cd_saved_mask
        sb      $t1, %lo(CD_IRQ_ACK)($t8)
        li      $t1, 0x1F
        sb      $t1, %lo(CD_PARAM)($t8)         # in this bank, the interrupts to enable
        near    $t0, cd_steps
        store_var $t0, cd_next_step
        store_var $zero, cd_status_target
        store_var $zero, cd_result
        store_var $zero, cd_is_async
        ram_call acknowledge_interrupts
         li     $a0, IRQ_CDROM
        leave

cd_add_step:
        load_var $t0, cd_next_step
        nop
        sw      $a0, 0($t0)
        sw      $a1, STEP_PARAMETERS($t0)
        sb      $zero, STEP_BYTES + STEP_COMMAND($t0)
        addiu   $t0, $t0, STEP_BYTES
        jr      $ra
         store_var $t0, cd_next_step

cd_start:
        near    $t0, cd_steps
        store_var $t0, cd_next_step
cd_send_step:
        load_var $t1, cd_next_step
        cd_bank 0
        lbu     $t2, STEP_COUNT($t1)
        lbu     $t3, STEP_COMMAND($t1)
        store_var $zero, cd_is_accepted
1:      beqz    $t2, 2f
         lbu    $t0, STEP_PARAMETERS($t1)
        addiu   $t2, $t2, -1
        sb      $t0, %lo(CD_PARAM)($t8)
        b       1b
         addiu  $t1, $t1, 1
2:      jr      $ra
         sb     $t3, %lo(CD_COMMAND)($t8)

# Runs the job to its end. Returns 1 if all went well, and otherwise 0.
cd_run:
        enter
        jal     cd_start
         nop
        jal     cd_wait
         nop
        leave

cd_wait:
        enter
1:      lui     $t8, IO_PAGE
2:      lw      $t0, %lo(I_STAT)($t8)
        nop
        andi    $t0, $t0, IRQ_CDROM
        beqz    $t0, 2b
         nop
        jal     cd_step
         nop
        load_var $v0, cd_result
        nop
        beqz    $v0, 1b
         xori   $v0, $v0, CD_EVENT_DONE
        sltiu   $v0, $v0, 1
        leave

# Starts the job, and leaves it to the handler. Returns 1.
cd_run_async:
        enter
        li      $a1, CD_EVENT_SECTORS
1:      move    $t9, $a1
        li      $a0, CLASS_CDROM
        ram_call undeliver_event                # which keeps $t9, since it calls no event's function
         nop
        bne     $t9, EVENT_ERROR, 1b
         sll    $a1, $t9, 1
        store_var $t9, cd_is_async
        li      $a0, CD_PRIORITY
        ram_call enqueue_handler
         near   $a1, cd_element
        jal     cd_start
         nop
        ram_call enable_interrupts
         li     $a0, IRQ_CDROM
        li      $v0, 1
        leave

handle_cd_interrupt:
        enter
        ram_call pending_interrupts
         nop
        andi    $v0, $v0, IRQ_CDROM
        beqz    $v0, 1f
         near   $ra, return_from_exception
        b       cd_step
         nop
1:      leave

cd_step:
        enter   2
        ram_call acknowledge_interrupts
         li     $a0, IRQ_CDROM
        cd_bank 1
        lbu     $s0, %lo(CD_IRQ_FLAGS)($t8)
        load_var $s1, cd_next_step
        andi    $s0, $s0, 7
        beqz    $s0, 8f
         load_var $t0, cd_status_target
        lbu     $t1, %lo(CD_RESULT)($t8)
        bne     $s0, CD_REFUSED, 1f
         nop
        lbu     $t2, %lo(CD_RESULT)($t8)
        sb      $t1, %lo(cd_error)($zero)
        sb      $t2, %lo(cd_error + 1)($zero)
1:      beqz    $t0, 2f
         load_var $t2, cd_is_accepted
        sb      $t1, 0($t0)

# Whatever comes before the command is accepted is left over from an earlier one.
2:      beq     $s0, CD_REFUSED, 7f
         li     $a0, EVENT_ERROR
        xori    $t0, $s0, CD_ACCEPTED
        sltiu   $t0, $t0, 1
        or      $t2, $t2, $t0
        beqz    $t2, 5f
         store_var $t2, cd_is_accepted
        beq     $s0, CD_AT_END, 7f
         li     $a0, CD_EVENT_END
        lbu     $t0, STEP_ENDS_AT($s1)
        nop
        bne     $s0, $t0, 5f
         nop
        bne     $s0, CD_HAS_SECTOR, 3f
         nop
        jal     cd_take_sector
         nop
        bnez    $v0, 5f
         nop
3:      lbu     $t0, STEP_BYTES + STEP_COMMAND($s1)
        addiu   $s1, $s1, STEP_BYTES
        beqz    $t0, 7f
         li     $a0, CD_EVENT_DONE
        jal     cd_acknowledge
         store_var $s1, cd_next_step
        jal     cd_send_step
         nop
        bne     $s0, CD_HAS_SECTOR, 8f
         nop
        jal     cd_announce
         li     $a1, CD_EVENT_SECTORS
        b       8f
         nop
5:      jal     cd_acknowledge
         nop
        b       8f
         nop
7:      jal     cd_acknowledge
         store_var $a0, cd_result
        jal     cd_release
         nop
        jal     cd_announce
         load_var $a1, cd_result
8:      leave

cd_acknowledge:
        cd_bank 1
        li      $t0, 0x1F
        sb      $t0, %lo(CD_IRQ_ACK)($t8)
        jr      $ra
         sb     $zero, %lo(CD_STAT)($t8)

# Delivers event $a1, if the caller has not waited.
cd_announce:
        load_var $t0, cd_is_async
        li      $a0, CLASS_CDROM
        beqz    $t0, rom_return_zero
         near   $t0, deliver_event
        jr      $t0
         nop

# Brings a sector in by DMA, and returns how many are still to come.
cd_take_sector:
        cd_bank 0
        sb      $zero, %lo(CD_IRQ_ACK)($t8)     # in this bank, the request for data
        li      $t0, CD_WANT_DATA
        sb      $t0, %lo(CD_IRQ_ACK)($t8)
        lw      $t0, %lo(DPCR)($t8)
        load_var $t1, cd_target
        load_var $t2, cd_sector_words
        ori     $t0, $t0, 0x8000                # channel 3 on
        sw      $t0, %lo(DPCR)($t8)
        sw      $t1, %lo(D3_MADR)($t8)
        sw      $t2, %lo(D3_BCR)($t8)
        lui     $t0, 0x1100                     # start, all at once
        sw      $t0, %lo(D3_CHCR)($t8)
1:      lw      $t0, %lo(D3_CHCR)($t8)
        load_var $v0, cd_sectors_left
        sll     $t0, $t0, 7                     # bit 24: busy
        bltz    $t0, 1b
         addiu  $v0, $v0, -1
        sll     $t2, $t2, 2
        addu    $t1, $t1, $t2
        store_var $t1, cd_target
        jr      $ra
         store_var $v0, cd_sectors_left
