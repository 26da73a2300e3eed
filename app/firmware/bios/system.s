# The kernel's configuration, and endings that its functions share.

        .equ    HEAP_HEADER, 4
        .equ    FIXED_BLOCK_BYTES, CHAIN_COUNT * CHAIN_BYTES + 4 + 4 * HEAP_HEADER

return_zero:
        jr      $ra
         move   $v0, $zero
return_one:
        jr      $ra
         li     $v0, 1
return_minus_one:
        li      $v0, -1
return:
        jr      $ra
         nop

# memcpy for instructions.
copy_code:
        enter
        jal     memcpy
         nop
        far_call flush_cache
        leave

event_count:
        .word   16
thread_count:
        .word   4
stack_top:
        .word   PROGRAM_STACK

# A(9Dh) GetConf(&events, &threads, &stack)
get_configuration:
        load_var $t0, event_count
        load_var $t1, thread_count
        load_var $t2, stack_top
        sw      $t0, 0($a0)
        sw      $t1, 0($a1)
        jr      $ra
         sw     $t2, 0($a2)

# A(9Ch) SetConf(events, threads, stack): forgets every event, thread and handler.
# Returns -1, and changes nothing, if that many do not fit.
set_configuration:
        or      $t0, $a0, $a1
        bgeu    $t0, KERNEL_HEAP_BYTES, return_minus_one
         li     $t0, EVCB_BYTES
        beqz    $a1, return_minus_one
         multu  $a0, $t0
        mflo    $t1
        li      $t0, TCB_BYTES
        nop
        multu   $a1, $t0
        mflo    $t0
        addu    $t0, $t0, $t1
        bgtu    $t0, KERNEL_HEAP_BYTES - FIXED_BLOCK_BYTES, return_minus_one
         nop
        store_var $a0, event_count
        store_var $a1, thread_count
        store_var $a2, stack_top

# Builds the chains, threads and events in the kernel's heap.
create_control_blocks:
        enter   1
        mfc0    $s0, $12
        li      $a0, KERNEL_HEAP
        mtc0    $zero, $12                      # an interrupt would find nowhere to save its registers
        store_var $zero, card_is_started
        jal     init_kernel_heap
         li     $a1, KERNEL_HEAP_BYTES
        li      $a0, TABLE_CHAINS
        li      $a1, CHAIN_COUNT
        jal     create_table
         li     $a2, CHAIN_BYTES
        li      $a0, TABLE_PROCESS
        li      $a1, 1
        jal     create_table
         li     $a2, 4
        li      $a0, TABLE_EVENTS
        load_var $a1, event_count
        jal     create_table
         li     $a2, EVCB_BYTES
        li      $a0, TABLE_THREADS
        load_var $a1, thread_count
        jal     create_table
         li     $a2, TCB_BYTES

        lw      $t0, TABLE_THREADS + 4($zero)
        li      $t1, THREAD_FREE
        addu    $t0, $t0, $v0
1:      addiu   $t0, $t0, -TCB_BYTES
        bne     $t0, $v0, 1b
         sw     $t1, TCB_STATUS($t0)
        lw      $t0, TABLE_PROCESS($zero)
        li      $t1, THREAD_USED                # the first thread is the one that is running
        sw      $t1, TCB_STATUS($v0)
        sw      $v0, 0($t0)

        jal     enqueue_syscall_handler
         li     $a0, 0
        jal     enqueue_timer_handler
         li     $a0, 1
        jal     enqueue_default_handler
         li     $a0, 3
        mtc0    $s0, $12
        leave

# Allocates $a1 cleared blocks of $a2 bytes, records them at $a0 in the table of tables, and returns them.
create_table:
        enter   1
        multu   $a1, $a2
        move    $s0, $a0
        mflo    $a0
        jal     allocate_kernel_memory
         sw     $a0, 4($s0)
        sw      $v0, 0($s0)
        lw      $a1, 4($s0)
        jal     bzero
         move   $a0, $v0
        leave

# A(9Fh) SetMem(megabytes): 2 or 8. Beyond that, RAM's window gives bus errors.
set_ram_size:
        beq     $a0, 2, 1f
         li     $t1, 0x888
        bne     $a0, 8, return_zero
         li     $t1, 0xB88
1:      lui     $t0, IO_PAGE
        sw      $t1, %lo(RAM_SIZE)($t0)
        b       return_one
         sw     $a0, RAM_MEGABYTES($zero)

# A(B4h) GetSystemInfo(index). The items whose meaning is unknown read as 0.
get_system_info:
        la      $t0, bios_date
        beqz    $a0, return
         lw     $v0, 0($t0)
        beq     $a0, 1, return
         lw     $v0, %lo(bios_flags - bios_date)($t0)
        lw      $t1, RAM_MEGABYTES($zero)
        beq     $a0, 2, return
         addiu  $v0, $t0, bios_name - bios_date
        bne     $a0, 5, return_zero
         nop
        jr      $ra
         sll    $v0, $t1, 10
