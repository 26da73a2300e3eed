# For GDB: steps a program, and prints its call stack and variables at each instruction as a line of JSON.
import json
import gdb

MAX_ELEMENTS = 16


def flatten(name, value, into, follows=True):
    kind = value.type.strip_typedefs()
    if kind.code in (gdb.TYPE_CODE_STRUCT, gdb.TYPE_CODE_UNION):
        for index, field in enumerate(kind.fields()):
            flatten(f"{name}/{index}", value[field], into, follows)
    elif kind.code == gdb.TYPE_CODE_ARRAY:
        for index in range(min(kind.sizeof // max(kind.target().sizeof, 1), MAX_ELEMENTS)):
            flatten(f"{name}/{index}", value[index], into, follows)
    elif value.is_optimized_out:
        return
    elif kind.code == gdb.TYPE_CODE_FLT:
        into[name] = repr(float(value))
    elif kind.code == gdb.TYPE_CODE_PTR:
        is_synthetic = "synthetic" in value.format_string()
        into[name] = "synthetic" if is_synthetic else str(int(value) & 0xFFFFFFFF)
        is_in_ram = is_synthetic or int(value) >> 16 & 0xFFE0 == 0x8000
        if follows and is_in_ram and kind.target().strip_typedefs().code == gdb.TYPE_CODE_STRUCT:
            flatten(f"{name}/0", value.dereference(), into, False)
    else:
        into[name] = str(value)


def variables(symbols, frame):
    found = {}
    for symbol in symbols:
        if symbol.is_variable or symbol.is_argument or (symbol.is_constant and symbol.type.code != gdb.TYPE_CODE_ENUM):
            try:
                flatten(symbol.name, symbol.value(frame), found)
            except gdb.error:
                pass
    return found


def locals_of(frame):
    blocks = [frame.block()]
    while not blocks[0].function:
        blocks.insert(0, blocks[0].superblock)
    return variables([symbol for block in blocks for symbol in block], frame)


def describe(global_names):
    frames = []
    frame = gdb.newest_frame()
    while frame and frame.function() and frame.function().symtab.filename[-2:] != ".s":
        frames.append({"name": frame.name(), "locals": locals_of(frame)})
        frame = frame.older() if frame.name() != "main" else None
    symbols = [gdb.lookup_global_symbol(name) for name in global_names]
    top = gdb.newest_frame()
    print("@" + json.dumps({"pc": top.pc() & 0xFFFFFFFF, "frames": frames, "globals": variables(filter(None, symbols), top)}))


def survey(steps, global_names):
    for step in range(steps):
        if not gdb.selected_thread():
            return
        describe(global_names if step % 50 == 0 else [])
        gdb.execute("stepi", to_string=True)
