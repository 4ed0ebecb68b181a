@ The ARM9 program of samples/demo.nds. As a game would, it looks up a file by its name, reads it
@ from the card, and has the BIOS decode it. It trusts every table, so a wrong one shows.
@
@ r10 is the ROM's header, which the firmware has left in memory. r11 is the I/O registers.

        ldr     r10, =0x027FFE00
        mov     r11, #0x04000000
        ldr     r0, =0x8003             @ Turn on the upper screen,
        str     r0, [r11, #0x304]
        mov     r0, #0x80               @ give it the first bank of video memory,
        strb    r0, [r11, #0x240]
        mov     r0, #0x20000            @ and have it show that as it is.
        str     r0, [r11, #0]
        mov     r0, #0                  @ The card is this processor's.
        strb    r0, [r11, #0x205]

@ Find the id of the archive, in the root's list of names. It goes to r8.
        ldr     r0, [r10, #0x40]
        ldr     r1, [r10, #0x44]
        bl      read
        ldrb    r8, [r0, #4]
        ldrb    r1, [r0, #5]
        orr     r8, r8, r1, lsl #8
        ldr     r1, [r0, #0]
        add     r0, r0, r1
entry:
        ldrb    r1, [r0, #0]
        cmp     r1, #0
        beq     halt
        adr     r2, archive_name
        mov     r3, #0
letter:                                 @ The length is compared first.
        ldrb    r4, [r0, r3]
        ldrb    r5, [r2, r3]
        cmp     r4, r5
        bne     other_name
        add     r3, r3, #1
        cmp     r3, r1
        bls     letter
        b       found
other_name:
        tst     r1, #0x80
        addne   r0, r0, #2              @ A folder's id follows its name.
        addeq   r8, r8, #1
        and     r1, r1, #0x7F
        add     r0, r0, r1
        add     r0, r0, #1
        b       entry

@ Read its entry in the table of files, and then the archive.
found:
        ldr     r0, [r10, #0x48]
        add     r0, r0, r8, lsl #3
        mov     r1, #8
        bl      read
        ldr     r1, [r0, #4]
        ldr     r0, [r0, #0]
        sub     r1, r1, r0
        bl      read

@ Decode the archive's first member. Its text then lies between r0 and r9.
        add     r0, r0, #16
        ldr     r2, [r0, #12]
        ldr     r1, [r0, #4]            @ Pass the section of members,
        add     r0, r0, r1
        ldr     r1, [r0, #4]            @ and that of names.
        add     r0, r0, r1
        add     r0, r0, #8
        add     r0, r0, r2
        ldr     r2, [r0, #0]
        mov     r1, #0x02200000
        add     r9, r1, r2, lsr #8
        swi     #0x110000
        mov     r0, #0x02200000

@ Draw it. It is an XPM picture of 128 by 96 pixels, with one letter for each.
        mov     r7, #0x02300000         @ The colour of each letter.
        mov     r8, #0x06800000         @ The next row of the screen.
        bl      find_quote              @ The first string has only the sizes.
string:
        bl      find_quote
        bl      find_quote
        ldrb    r1, [r0, #2]
        ldrb    r2, [r0, #4]
        cmp     r1, #0x63               @ A colour reads ". c #70C0F8".
        cmpeq   r2, #0x23
        bne     row
        ldrb    r6, [r0], #5
        mov     r5, #0
        mov     r4, #0
channel:
        bl      read_digit
        mov     r2, r1, lsl #1
        bl      read_digit
        orr     r2, r2, r1, lsr #3
        orr     r5, r5, r2, lsl r4
        add     r4, r4, #5
        cmp     r4, #15
        bne     channel
        orr     r5, r5, r5, lsl #16     @ Every pixel is shown twice as wide,
        str     r5, [r7, r6, lsl #2]
        b       string
row:
        mov     r2, #128
pixel:
        ldrb    r1, [r0], #1
        ldr     r1, [r7, r1, lsl #2]
        str     r1, [r8, #512]          @ and twice as high.
        str     r1, [r8], #4
        subs    r2, r2, #1
        bne     pixel
        add     r8, r8, #512
        b       string

halt:
        b       halt

@ Moves r0 past the next quotation mark. The end of the text ends the program.
find_quote:
        cmp     r0, r9
        bhs     halt
        ldrb    r1, [r0], #1
        cmp     r1, #0x22
        bne     find_quote
        bx      lr

@ Takes a hexadecimal digit from r0, and gives its value in r1.
read_digit:
        ldrb    r1, [r0], #1
        tst     r1, #0x40
        addne   r1, r1, #9
        and     r1, r1, #15
        bx      lr

@ Reads the r1 bytes at r0 from the card, in whole blocks, and gives their address in r0.
read:
        add     r1, r0, r1
        mov     r2, r0, lsr #9
        mov     r2, r2, lsl #9
        mov     r3, #0x02100000
        sub     r0, r0, r2
        add     r0, r0, r3
        ldr     r6, =0x04100010
block:
        mov     r4, #0x80
        strb    r4, [r11, #0x1A1]
        mov     r4, #0xB7               @ The command, and its offset from the high byte down.
        strb    r4, [r11, #0x1A8]
        mov     r4, r2, lsr #24
        strb    r4, [r11, #0x1A9]
        mov     r4, r2, lsr #16
        strb    r4, [r11, #0x1AA]
        mov     r4, r2, lsr #8
        strb    r4, [r11, #0x1AB]
        strb    r2, [r11, #0x1AC]
        ldr     r4, [r10, #0x60]
        orr     r4, r4, #0xA1000000     @ Start one block.
        str     r4, [r11, #0x1A4]
word:
        ldr     r4, [r11, #0x1A4]
        tst     r4, #0x800000           @ Is a word ready?
        ldrne   r5, [r6, #0]
        strne   r5, [r3], #4
        tst     r4, #0x80000000         @ Are more to come?
        bne     word
        add     r2, r2, #0x200
        cmp     r2, r1
        blo     block
        bx      lr

archive_name:
        .byte   13
        .ascii  "pictures.narc"
