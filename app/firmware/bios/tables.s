# The kernel's three call tables. A program puts a function's number in $t1 and calls A0h, B0h or C0h.
# Programs patch the tables, so each is where a retail BIOS has it.

        .equ    A_COUNT, 0xC0
        .equ    B_COUNT, 0x100
        .equ    C_COUNT, 0x80

        .macro  missing_up_to number
        .fill   \number - next_call, 4, missing_call
        .set    next_call, \number
        .endm

# Lists functions with consecutive numbers.
        .macro  calls first, functions:vararg
        missing_up_to \first
        .irp    function, \functions
        .word   \function
        .set    next_call, next_call + 1
        .endr
        .endm

# The calls that do nothing but return 0 on a retail BIOS.
        .macro  empty_calls first, last
        missing_up_to \first
        .fill   \last + 1 - \first, 4, return_zero
        .set    next_call, \last + 1
        .endm

a_table:
        .set    next_call, 0
        calls   0x00, file_open, file_seek, file_read, file_write
        calls   0x04, file_close, file_ioctl, exit, file_is_terminal
        calls   0x08, file_get_character, file_put_character, todigit
        calls   0x0C, strtoul, strtol, absolute, absolute
        calls   0x10, atoi, atoi, atob, setjmp
        calls   0x14, longjmp, strcat, strncat, strcmp
        calls   0x18, strncmp, strcpy, strncpy, strlen
        calls   0x1C, strchr, strrchr, strchr, strrchr
        calls   0x20, strpbrk, strspn, strcspn, strtok
        calls   0x24, strstr, toupper, tolower, bcopy
        calls   0x28, bzero, memcmp, memcpy, memset
        calls   0x2C, memmove, memcmp, memchr, rand
        calls   0x30, srand, qsort
        calls   0x33, malloc, free, lsearch, bsearch
        calls   0x37, calloc, realloc, init_heap, exit
        calls   0x3B, getchar, putchar, gets, puts
        calls   0x3F, printf, unresolved_exception, load_header, load_program
        calls   0x43, execute_program, flush_cache, install_call_vectors, gpu_upload
        calls   0x47, gpu_upload_by_dma, gpu_control, gpu_command, gpu_commands
        calls   0x4B, gpu_send_list, gpu_abort_dma, gpu_status, gpu_sync
        calls   0x51, load_and_execute
        calls   0x54, init_cdrom, init_card_files, cd_release
        empty_calls 0x57, 0x5A
        calls   0x5B, console_init, console_open, console_in_out, console_ioctl
        calls   0x5F, cd_open, cd_read, return_zero, cd_find_first
        calls   0x63, cd_find_next, cd_change_directory, card_open, card_read
        calls   0x67, card_write, return_zero, card_find_first, card_find_next
        calls   0x6B, card_erase, card_undelete, card_format, card_rename
        calls   0x6F, clear_card_error, init_card_files, init_cdrom, cd_release
        empty_calls 0x73, 0x77
        calls   0x78, cd_async_seek
        empty_calls 0x79, 0x7B
        calls   0x7C, cd_async_get_status, return_zero, cd_async_read
        empty_calls 0x7F, 0x80
        calls   0x81, cd_async_set_mode
        empty_calls 0x82, 0x8F
        calls   0x94, cd_get_error, init_cdrom, add_cdrom, add_card
        calls   0x98, add_console, add_null_console
        calls   0x9C, set_configuration, get_configuration
        calls   0x9F, set_ram_size, warm_boot, system_error
        calls   0xA2, return_zero, cd_release   # a job of the drive's takes the interrupt for itself
        calls   0xA4, cd_find_sector, cd_read_sectors, cd_get_status
        calls   0xAB, get_card_info, load_directory_async, set_card_formatting
        calls   0xAF, write_test_sector
        empty_calls 0xB0, 0xB1
        empty_calls 0xB3, 0xB3
        calls   0xB4, get_system_info
        missing_up_to A_COUNT

# Jumps to function $t1 of a table, with the vector's address in $t2.
        .macro  dispatch address, table, count
        sltiu   $t0, $t1, \count
        beqz    $t0, missing_call
         li     $t2, \address
        sll     $t0, $t1, 2
        lw      $t0, %lo(\table)($t0)
        nop
        jr      $t0
         nop
        .endm

a_dispatch:
        dispatch A_VECTOR, a_table, A_COUNT
b_dispatch:
        dispatch B_VECTOR, b_table, B_COUNT
c_dispatch:
        dispatch C_VECTOR, c_table, C_COUNT

call_vectors:
        vector  $t0, a_dispatch
        vector  $t0, b_dispatch
        vector  $t0, c_dispatch

# A(45h)
install_call_vectors:
        li      $a0, A_VECTOR
        near    $a1, call_vectors
        b       copy_code
         li     $a2, 3 * VECTOR_BYTES

# B(56h) GetC0Table()
get_c_table:
        jr      $ra
         near   $v0, c_table

# B(57h) GetB0Table()
get_b_table:
        jr      $ra
         near   $v0, b_table

# Every call that this BIOS lacks comes here, with its number in $t1 and its vector in $t2.
# It says so, and returns 0.
missing_call:
        enter
        srl     $a1, $t2, 4
        move    $a2, $t1
        addiu   $a3, $ra, -8
        print   missing_call_format
        move    $v0, $zero
        leave

        pad_to  0x674
c_table:
        .set    next_call, 0
        calls   0x00, enqueue_timer_handler, enqueue_syscall_handler, enqueue_handler, dequeue_handler
        calls   0x04, find_free_event, find_free_thread, exception_handler, install_exception_vector
        calls   0x08, init_kernel_heap
        calls   0x0A, set_timer_acknowledge
        calls   0x0C, enqueue_default_handler, set_irq_acknowledge
        empty_calls 0x0E, 0x11
        calls   0x12, install_devices, reopen_standard_files
        empty_calls 0x14, 0x14
        calls   0x1A, set_card_find_mode, redirect_console, adjust_a_table, get_card_find_mode
        missing_up_to C_COUNT

b_table:
        .set    next_call, 0
        calls   0x00, allocate_kernel_memory, free, init_timer, get_timer
        calls   0x04, enable_timer_irq, disable_timer_irq, restart_timer, deliver_event
        calls   0x08, open_event, close_event, wait_event, test_event
        calls   0x0C, enable_event, disable_event, open_thread, close_thread
        calls   0x10, change_thread
        calls   0x12, init_pads, start_pads, stop_pads, init_simple_pads
        calls   0x16, read_simple_pads, return_from_exception, reset_exception_hook, set_exception_hook
        calls   0x20, undeliver_event
        calls   0x32, file_open, file_seek, file_read, file_write
        calls   0x36, file_close, file_ioctl, exit, file_is_terminal
        calls   0x3A, file_get_character, file_put_character, getchar, putchar
        calls   0x3E, gets, puts, file_cd, file_format
        calls   0x42, file_find_first, file_find_next, file_rename, file_erase
        calls   0x46, file_undelete, add_device, remove_device, print_devices
        calls   0x4A, init_cards, start_pads, stop_pads, ask_card
        calls   0x4E, write_card_sector, read_card_sector, expect_new_card
        calls   0x54, get_last_error, get_file_error, get_c_table, get_b_table
        calls   0x58, get_card_port, file_test_device
        calls   0x5B, set_pad_acknowledge, get_card_status, wait_for_card
        missing_up_to B_COUNT
