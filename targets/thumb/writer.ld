/* The entry comes first, and the state right behind the code. */
ENTRY(entry)
SECTIONS {
  .text 0 : {
    KEEP(*(.text.entry))
    *(.text .text.* .rodata .rodata.*)
    . = ALIGN(4);
    state = .;
  }
  .elsewhere : { *(.data .data.* .bss .bss.* .got .got.*) }
  ASSERT(SIZEOF(.elsewhere) == 0, "the code may have no variable and no table of addresses")
  /DISCARD/ : { *(.ARM.exidx*) }
}
