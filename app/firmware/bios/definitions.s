# Addresses and structures. Hardware registers, such as EXP1_DELAY, are named by the assembler.

# An address can be reached through three segments. KSEG1 goes around the instruction cache, and keeps
# loads in order with stores, so all I/O uses it.
        .equ    KSEG0, 0x80000000
        .equ    KSEG1, 0xA0000000
        .equ    IO_PAGE, 0xBF80                 # for lui; %lo(REGISTER) is the rest

# Low RAM, where programs expect to find things.
        .equ    DEBUG_VECTOR, 0x40
        .equ    RAM_MEGABYTES, 0x60
        .equ    EXCEPTION_VECTOR, 0x80
        .equ    A_VECTOR, 0xA0
        .equ    B_VECTOR, 0xB0
        .equ    C_VECTOR, 0xC0
        .equ    AFTER_VECTORS, 0xD0
        .equ    VECTOR_BYTES, 16

# The table of tables: each entry is an address, then a size in bytes.
        .equ    TABLE_CHAINS, 0x100
        .equ    TABLE_PROCESS, 0x108
        .equ    TABLE_THREADS, 0x110
        .equ    TABLE_EVENTS, 0x120
        .equ    TABLE_FILES, 0x140
        .equ    TABLE_DEVICES, 0x150

# From SYSTEM.CNF's BOOT line.
        .equ    BOOT_ARGUMENT, 0x180
        .equ    BOOT_TEXT_BYTES, 0x80

# The kernel and its buffers end below 8000h, so that $zero and a 16-bit offset reach any part of them.
# It leaves A100h-DFFFh alone, because carts keep resident code there.
        .equ    KERNEL_START, 0x200
        .equ    KERNEL_LIMIT, 0x75E0
        .equ    CARD_DIRECTORY, 0x75E0          # 15 records of 32 bytes
        .equ    CARD_BROKEN_SECTORS, 0x77C0     # 20 halfwords
        .equ    CD_BUFFER, 0x7800
        .equ    EXCEPTION_STACK, 0x80009000 - 16
        .equ    MONITOR_STACK, 0x8000A000 - 16
        .equ    EARLY_THREAD, 0xA000A000        # the registers of a crash that came before the kernel
        .equ    PRE_BOOT_CALLED, 0xA000A0C0     # the pre-boot hook's address, or 0
        .equ    KERNEL_HEAP, 0xA000E000
        .equ    KERNEL_HEAP_BYTES, 0x2000
        .equ    SHELL_START, 0x80030000
        .equ    PROGRAM_STACK, 0x801FFF00

# A cart's header is two records, each an entry point and an ID.
        .equ    CART, 0x1F000000
        .equ    POST_BOOT_RECORD, 0x00
        .equ    POST_BOOT_MESSAGE, 0x30
        .equ    MESSAGE_BYTES, 0x50
        .equ    PRE_BOOT_RECORD, 0x80
        .equ    HOOK_ID_BYTES, 44

        .equ    USUAL_EXP2_BASE, 0x1F802000
        .equ    USUAL_EXP2_DELAY, 0x00070777

# A thread control block (TCB). An exception saves the registers in the current thread's.
        .equ    TCB_STATUS, 0x00
        .equ    TCB_REGISTERS, 0x08
        .equ    TCB_V0, TCB_REGISTERS + 4 * 2
        .equ    TCB_A0, TCB_REGISTERS + 4 * 4
        .equ    TCB_A1, TCB_REGISTERS + 4 * 5
        .equ    TCB_GP, TCB_REGISTERS + 4 * 28
        .equ    TCB_SP, TCB_REGISTERS + 4 * 29
        .equ    TCB_FP, TCB_REGISTERS + 4 * 30
        .equ    TCB_EPC, 0x88
        .equ    TCB_HI, 0x8C
        .equ    TCB_LO, 0x90
        .equ    TCB_SR, 0x94
        .equ    TCB_CAUSE, 0x98
        .equ    TCB_BYTES, 0xC0
        .equ    THREAD_FREE, 0x1000
        .equ    THREAD_USED, 0x4000

# An event control block (EvCB).
        .equ    EVCB_CLASS, 0x00
        .equ    EVCB_STATUS, 0x04
        .equ    EVCB_SPEC, 0x08
        .equ    EVCB_MODE, 0x0C
        .equ    EVCB_FUNCTION, 0x10
        .equ    EVCB_BYTES, 0x1C

# A file control block (FCB).
        .equ    FCB_MODE, 0x00                  # 0 while the block is free
        .equ    FCB_PORT, 0x04
        .equ    FCB_BUFFER, 0x08
        .equ    FCB_LENGTH, 0x0C
        .equ    FCB_POSITION, 0x10
        .equ    FCB_FLAGS, 0x14
        .equ    FCB_ERROR, 0x18
        .equ    FCB_DEVICE, 0x1C
        .equ    FCB_SIZE, 0x20
        .equ    FCB_SECTOR, 0x24                # the file's first
        .equ    FCB_NUMBER, 0x28
        .equ    FCB_BYTES, 0x2C
        .equ    FILE_COUNT, 16
        .equ    MODE_READ, 1
        .equ    MODE_WRITE, 2
        .equ    MODE_NO_WAIT, 4
        .equ    MODE_CREATE, 0x200
        .equ    MODE_ASYNC, 0x8000
        .equ    CD_SECTOR_BYTES, 0x800

# A device control block (DCB): a driver's name and functions.
        .equ    DCB_NAME, 0x00                  # 0 while the block is free
        .equ    DCB_FLAGS, 0x04
        .equ    DCB_TITLE, 0x0C
        .equ    DCB_INIT, 0x10
        .equ    DCB_OPEN, 0x14
        .equ    DCB_IN_OUT, 0x18
        .equ    DCB_CLOSE, 0x1C
        .equ    DCB_IOCTL, 0x20
        .equ    DCB_READ, 0x24
        .equ    DCB_WRITE, 0x28
        .equ    DCB_ERASE, 0x2C
        .equ    DCB_UNDELETE, 0x30
        .equ    DCB_FIRST_FILE, 0x34
        .equ    DCB_NEXT_FILE, 0x38
        .equ    DCB_FORMAT, 0x3C
        .equ    DCB_CD, 0x40
        .equ    DCB_RENAME, 0x44
        .equ    DCB_REMOVE, 0x48
        .equ    DCB_TEST, 0x4C
        .equ    DCB_BYTES, 0x50
        .equ    DEVICE_COUNT, 10
        .equ    DEVICE_CHARACTERS, 0x01
        .equ    DEVICE_TERMINAL, 0x02
        .equ    DEVICE_BLOCKS, 0x04
        .equ    DEVICE_FILE_SYSTEM, 0x10
        .equ    IOCTL_HAS_INPUT, 0x6602         # returns 0 if a character is waiting

        .equ    ERROR_NOT_FOUND, 0x02
        .equ    ERROR_PORT, 0x06
        .equ    ERROR_HANDLE, 0x09
        .equ    ERROR_GENERAL, 0x10
        .equ    ERROR_EXISTS, 0x11
        .equ    ERROR_TWO_DEVICES, 0x12
        .equ    ERROR_DEVICE, 0x13
        .equ    ERROR_ARGUMENT, 0x16
        .equ    ERROR_NO_HANDLES, 0x18
        .equ    ERROR_FULL, 0x1C

# Characters that have no printed form.
        .equ    CTRL_C, 0x03
        .equ    BELL, 0x07
        .equ    BACKSPACE, 0x08
        .equ    TAB, 0x09
        .equ    LINE_FEED, 0x0A
        .equ    RETURN, 0x0D
        .equ    ESCAPE, 0x1B
        .equ    SPACE, 0x20
        .equ    RUB_OUT, 0x7F
