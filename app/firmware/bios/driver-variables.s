# The variables of the CD-ROM's and the memory card's drivers. They fill a gap that pad-patches.s has to leave.

        .equ    NAME_BYTES, 32

# A place in a directory of the disc, and the name that is sought there.
        .equ    SCAN_SECTOR, 0
        .equ    SCAN_SIZE, 4
        .equ    SCAN_OFFSET, 8
        .equ    SCAN_PATTERN, 12
        .equ    SCAN_BYTES, SCAN_PATTERN + NAME_BYTES

        .equ    SETTING_EVENTS, 0
        .equ    SETTING_THREADS, 4
        .equ    SETTING_STACK, 8

# What has been asked of the card in one slot.
        .equ    SLOT_STATUS, 0
        .equ    SLOT_PORT, 1
        .equ    SLOT_SECTOR, 2
        .equ    SLOT_BUFFER, 4
        .equ    SLOT_THEN, 8                    # called at the end with the event's spec, if not 0
        .equ    SLOT_IGNORES_CHANGE, 12
        .equ    SLOT_BYTES, 16
        .equ    CARD_READY, 0x01

        .equ    CARD_SECTOR_BYTES, 0x80
        .equ    CARD_PACKET_BYTES, CARD_SECTOR_BYTES + 12
        .equ    CARD_BLOCKS, 15
        .equ    BLOCK_BYTES, 0x20               # the part of a directory sector that is in use
        .equ    SPARE_SECTORS, 20

        .macro  variables names:vararg
        .irp    name, \names
\name:  .word   0
        .endr
        .endm

        variables has_no_disc
        variables cd_next_step                  # 0 while there is no job
        variables cd_is_accepted, cd_is_async, cd_result, cd_saved_mask, cd_error
        variables cd_target, cd_sectors_left, cd_sector_words, cd_status_target, cd_buffered_sector
cd_element:
        chain_element handle_cd_interrupt
cd_steps:
        .space  4 * 8 + 4
cd_root:
        .space  SCAN_PATTERN
cd_directory:
        .space  SCAN_PATTERN
cd_search:
        .space  SCAN_BYTES
cd_name:
        .space  NAME_BYTES
boot_settings:
        .space  12
boot_path:
        .space  BOOT_TEXT_BYTES

        variables card_hook                     # called at each vertical blank, if not 0
        variables card_active                   # the slot whose packet is on its way, or 0
        variables card_position, card_length, card_last_position, card_last_port, card_is_new
        variables card_is_started, card_formats, card_finds_deleted
        variables card_known_port               # one more than the port whose directory is here, or 0
        variables job_port, job_sector, job_file, job_buffer, job_left, job_is_write, job_is_async
        variables job_result                    # 0 until the first job; JOB_BUSY; or an event's spec
        variables card_search_block
card_element:
        chain_element handle_card_interrupt
card_slots:
        .word   CARD_READY, 0, 0, 0, CARD_READY, 0, 0, 0
card_pattern:
        .space  NAME_BYTES
card_packet:
        .space  CARD_PACKET_BYTES
card_sector:
        .space  CARD_SECTOR_BYTES
