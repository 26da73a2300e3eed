# Starts a C program for the tests, and ends the run with what main returns.
	.set noreorder
	.section .text.start, "ax"
	.globl _start
_start:
	li $sp, 0x801fff00
	jal main
	nop
	li $t0, 0xbf801000
	li $t1, 0x00080777
	sw $t1, 0x1c($t0)
	lw $zero, 0x1c($t0)
	sh $v0, 0x1082($t0)
1:	b 1b
	nop
