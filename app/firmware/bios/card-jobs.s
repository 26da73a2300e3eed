# The memory card's work that takes many sectors: reading the directory, and a file's data. The end of each request
# makes the next, so the caller need not wait. There is one job at a time, and one card's directory in RAM.

        .equ    JOB_BUSY, -1
        .equ    FIRST_SPARE_RECORD, 16          # each names a broken sector, or -1
        .equ    FIRST_SPARE, 36

# A block's record in the directory.
        .equ    BLOCK_STATE, 0x00
        .equ    BLOCK_FILE_SIZE, 0x04
        .equ    BLOCK_NEXT, 0x08                # from 0, or FFFFh
        .equ    BLOCK_NAME, 0x0A
        .equ    BLOCK_NAME_LENGTH, 20
        .equ    BLOCK_FIRST, 0x51
        .equ    BLOCK_MIDDLE, 0x52
        .equ    BLOCK_LAST, 0x53
        .equ    BLOCK_FREE, 0xA0
        .equ    BLOCK_DELETED, 0x50             # added to the state

# A(ABh) _card_info(port): an event says whether there is a card, and whether it is the same one.
get_card_info:
        enter   1
        move    $s0, $a0
        li      $a0, CLASS_CARD_FILES
        jal     undeliver_card_events
         nop
        move    $a0, $s0
        move    $a1, $zero
        la      $a3, announce_card_event
        jal     request_card
         li     $t9, CARD_ASKING
        leave

announce_card_event:
        move    $a1, $a0
        li      $a0, CLASS_CARD_FILES
        near    $t0, deliver_event
        jr      $t0
         nop

# Claims the job for port $a0. If $a1 is not 0, events will tell of its end. Returns 0 if one is under way.
begin_job:
        load_var $t0, job_result
        li      $t1, JOB_BUSY
        beq     $t0, $t1, rom_return_zero
         nop
        enter
        store_var $t1, job_result
        store_var $a0, job_port
        store_var $zero, job_file
        beqz    $a1, 1f
         store_var $a1, job_is_async
        li      $a0, CLASS_CARD_FILES
        jal     undeliver_card_events
         nop
1:      li      $v0, 1
        leave

# Requests $t9 of sector $a1 and buffer $a2, and function $a3 afterwards. The job ends if that cannot be.
continue_job:
        enter
        load_var $a0, job_port
        jal     request_card
         nop
        bnez    $v0, 1f
         nop
        jal     end_job
         li     $a0, EVENT_ERROR
1:      leave

# With the event's spec in $a0.
end_job:
        load_var $t0, job_is_async
        load_var $t1, job_file
        beqz    $t0, rom_return_zero
         store_var $a0, job_result
        beqz    $t1, announce_card_event
         nop
        bne     $a0, CARD_EVENT_DONE, announce_card_event
         nop
        enter
        lw      $a0, FCB_NUMBER($t1)
        ram_call deliver_event
         li     $a1, CARD_EVENT_DONE
        jal     announce_card_event
         li     $a0, CARD_EVENT_DONE
        leave

# Waits until no job is under way, and the slot of port $a0 is free. Returns how the last job ended.
wait_for_job:
        slot_of $t2, $a0
1:      load_var $v0, job_result
        lbu     $t0, SLOT_STATUS($t2)
        beq     $v0, JOB_BUSY, 1b
         andi   $t0, $t0, CARD_BUSY
        bnez    $t0, 1b
         nop
        jr      $ra
         nop

# Does one request, $t9 on port $a0, sector $a1 and buffer $a2, and waits. Returns 0, or an error.
request_and_wait:
        enter   4
        move    $s0, $a0
        move    $s1, $a1
        move    $s2, $a2
        jal     wait_for_job
         move   $s3, $t9
        jal     begin_job
         move   $a1, $zero
        move    $a1, $s1
        move    $a2, $s2
        la      $a3, end_job
        jal     continue_job
         move   $t9, $s3
        jal     finish_job
         move   $a0, $s0
        leave

# Waits for the job on port $a0. Returns 0, or an error.
finish_job:
        move    $t9, $ra
        jal     wait_for_job
         nop
        beq     $v0, CARD_EVENT_DONE, rom_return_zero
         move   $ra, $t9
        jr      $ra
         li     $v0, ERROR_GENERAL

# A(ACh) _card_load(port): returns 1 if it has started.
load_directory_async:
        li      $a1, 1
load_directory:
        enter
        jal     begin_job
         nop
        beqz    $v0, 1f
         store_var $zero, card_known_port
        store_var $v0, card_is_new
        store_var $zero, job_sector
        jal     read_directory_sector
         nop
        li      $v0, 1
1:      leave

read_directory_sector:
        load_var $a1, job_sector
        near    $a2, card_sector
        la      $a3, took_directory_sector
        b       continue_job
         li     $t9, CARD_READING

took_directory_sector:
        bne     $a0, CARD_EVENT_DONE, end_job
         load_var $t3, job_sector
        lhu     $t0, %lo(card_sector)($zero)
        bnez    $t3, 1f
         li     $a0, CARD_EVENT_NEW
        bne     $t0, 'M' | ('C' << 8), end_job
         lbu    $t0, %lo(card_packet + PACKET_COMMAND)($zero)
        li      $a1, CARD_TEST_SECTOR
        andi    $t0, $t0, CARD_CHANGED
        beqz    $t0, next_directory_sector
         li     $a0, CARD_EVENT_DONE
        store_var $t0, card_is_new
        la      $a2, card_header
        la      $a3, next_directory_sector
        b       continue_job
         li     $t9, CARD_WRITING

1:      bgeu    $t3, FIRST_SPARE_RECORD, 3f
         sll    $t1, $t3, 5
        li      $t2, BLOCK_BYTES
2:      addiu   $t2, $t2, -4
        lw      $t0, %lo(card_sector)($t2)
        addiu   $t1, $t1, -4
        bnez    $t2, 2b
         sw     $t0, CARD_DIRECTORY($t1)
        b       next_directory_sector
         li     $a0, CARD_EVENT_DONE
3:      sll     $t1, $t3, 1
        sh      $t0, CARD_BROKEN_SECTORS - 2 * FIRST_SPARE_RECORD($t1)
        li      $a0, CARD_EVENT_DONE

next_directory_sector:
        bne     $a0, CARD_EVENT_DONE, end_job
         load_var $t3, job_sector
        load_var $t0, job_port
        addiu   $t3, $t3, 1
        bne     $t3, FIRST_SPARE, read_directory_sector
         store_var $t3, job_sector
        addiu   $t0, $t0, 1
        b       end_job
         store_var $t0, card_known_port

# A(66h) dev_card_read(fcb, buffer, length) and A(67h) dev_card_write: whole sectors only.
# They return the count, or 0 at once for a file that was opened not to wait.
card_read:
        b       1f
         move   $a3, $zero
card_write:
        li      $a3, 1
1:      enter   4
        move    $s0, $a0
        move    $s1, $a1
        move    $s2, $a3
        jal     clip_transfer
         li     $a3, CARD_SECTOR_BYTES - 1
        bltz    $v0, 4f
         move   $s3, $v0
        lw      $a0, FCB_PORT($s0)
        jal     wait_for_job
         nop
        load_var $t0, card_known_port
        load_var $t1, card_is_started
        addiu   $t0, $t0, -1
        beqz    $t1, 3f
         li     $v0, ERROR_GENERAL
        beq     $t0, $a0, 2f
         nop
        jal     mount_card
         nop
        bnez    $v0, 3f
         nop
2:      lw      $a1, FCB_MODE($s0)
        lw      $a0, FCB_PORT($s0)
        jal     begin_job
         andi   $a1, $a1, MODE_ASYNC
        store_var $s0, job_file
        store_var $s1, job_buffer
        store_var $s2, job_is_write
        jal     transfer_file_sector
         store_var $s3, job_left
        lw      $t0, FCB_MODE($s0)
        move    $v0, $zero
        andi    $t0, $t0, MODE_ASYNC
        bnez    $t0, 4f
         nop
        jal     finish_job
         lw     $a0, FCB_PORT($s0)
        bnez    $v0, 3f
         nop
        b       4f
         move   $v0, $s3
3:      jal     driver_result
         move   $a0, $s0
4:      leave

# Follows the file's blocks to its position. A broken sector has a spare.
transfer_file_sector:
        load_var $t0, job_file
        li      $a0, EVENT_ERROR
        lw      $t1, FCB_POSITION($t0)
        lw      $t2, FCB_SECTOR($t0)
        srl     $t3, $t1, 13
        srl     $t2, $t2, 6
        addiu   $t2, $t2, -1
1:      bgeu    $t2, CARD_BLOCKS, end_job
         sll    $t0, $t2, 5
        beqz    $t3, 2f
         addiu  $t3, $t3, -1
        lhu     $t2, CARD_DIRECTORY + BLOCK_NEXT($t0)
        b       1b
         nop
2:      andi    $t1, $t1, 0x1FFF
        srl     $t1, $t1, 7
        sll     $t2, $t2, 6
        addu    $a1, $t2, $t1
        addiu   $a1, $a1, 64

        li      $t1, SPARE_SECTORS - 1
3:      sll     $t0, $t1, 1
        lhu     $t0, CARD_BROKEN_SECTORS($t0)
        nop
        bne     $t0, $a1, 4f
         nop
        addiu   $a1, $t1, FIRST_SPARE
4:      bnez    $t1, 3b
         addiu  $t1, $t1, -1

        load_var $t0, job_is_write
        load_var $a2, job_buffer
        la      $a3, transferred_file_sector
        beqz    $t0, continue_job
         li     $t9, CARD_READING
        b       continue_job
         li     $t9, CARD_WRITING

transferred_file_sector:
        bne     $a0, CARD_EVENT_DONE, end_job
         load_var $t0, job_file
        load_var $t2, job_buffer
        lw      $t1, FCB_POSITION($t0)
        load_var $t3, job_left
        addiu   $t1, $t1, CARD_SECTOR_BYTES
        addiu   $t2, $t2, CARD_SECTOR_BYTES
        addiu   $t3, $t3, -CARD_SECTOR_BYTES
        sw      $t1, FCB_POSITION($t0)
        store_var $t2, job_buffer
        bgtz    $t3, transfer_file_sector
         store_var $t3, job_left
        b       end_job
         nop
