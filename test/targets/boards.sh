# The targets. `board NAME` sets the toolchain's PREFIX, the processor's flags CPU, the flags LINK
# that make a test program, and the command RUN that runs one.

MICROCONTROLLERS='cortex-m0 cortex-m4f cortex-m7 cortex-m33 cortex-m55 rv32imac'

# What flight firmware builds with.
FLIGHT_WARNINGS='-Werror -Wall -Wextra -Wfloat-equal -Wbad-function-cast -Wdouble-promotion -Wshadow -Wundef -Wcast-align
    -Wswitch-default -Wlogical-op -Wmissing-prototypes -Wredundant-decls'

# picolibc's start-up code prints and exits through the emulator.
bare_metal() { # EMULATOR FLASH SIZE RAM SIZE
    CPU="$CPU --specs=picolibc.specs"
    LINK="--oslib=semihost --crt0=semihost -Wl,--defsym=__flash=$2,--defsym=__flash_size=$3"
    LINK="$LINK,--defsym=__ram=$4,--defsym=__ram_size=$5,--defsym=__stack_size=4096"
    RUN="$1 -display none -monitor none -serial none -semihosting-config enable=on,target=native -kernel"
}

cortex() { # FLAGS MACHINE FLASH SIZE RAM SIZE
    PREFIX=arm-none-eabi- CPU="-mthumb $1"
    bare_metal "qemu-system-arm -M $2" "$3" "$4" "$5" "$6"
}

board() {
    hard=-mfloat-abi=hard
    case $1 in
    cortex-m0) cortex '-mcpu=cortex-m0' 'microbit -global nrf51-soc.flash-size=1048576 -global nrf51-soc.sram-size=4194304' 0 1M 0x20000000 4M ;;
    cortex-m4f) cortex "-mcpu=cortex-m4 $hard -mfpu=fpv4-sp-d16" mps2-an386 0 4M 0x20000000 4M ;;
    cortex-m7) cortex "-mcpu=cortex-m7 $hard -mfpu=fpv5-d16" mps2-an500 0 4M 0x20000000 4M ;;
    cortex-m33) cortex "-mcpu=cortex-m33 $hard -mfpu=fpv5-sp-d16" mps2-an505 0x10000000 2M 0x38000000 2M ;;
    cortex-m55) cortex "-mcpu=cortex-m55 $hard" mps3-an547 0 512K 0x21000000 2M ;;
    rv32imac)
        PREFIX=riscv64-unknown-elf- CPU='-march=rv32imac -mabi=ilp32 -mcmodel=medany'
        bare_metal 'qemu-system-riscv32 -M virt -bios none' 0x80000000 4M 0x80400000 4M
        ;;
    aarch64 | s390x) PREFIX=$1-linux-gnu- CPU='' LINK=-static RUN=qemu-$1 ;;
    avr) PREFIX=avr- CPU=-mmcu=atmega1284p LINK=test/targets/avr_console.c RUN='simavr -m atmega1284p -f 16000000' ;;
    host) PREFIX='' CPU='' LINK='' RUN='' ;;
    *) echo "no such board: $1" >&2 && return 1 ;;
    esac
}

# Clang compiles for the Cortex-M that `board` chose, and GCC links.
clang_for_board() {
    clang --target=arm-none-eabi ${CPU% --specs=*} -fshort-enums -isystem /usr/lib/picolibc/arm-none-eabi/include "$@"
}

# A hang is a failure too. simavr colours its output and marks line ends.
run_on_board() {
    timeout 120 $RUN "$1" >"$1.raw" 2>&1 </dev/null
    run_status=$?
    sed 's/\x1b\[[0-9]*m//g; s/\.\.*$//; /^Loaded /d; /^$/d' "$1.raw"
    return $run_status
}
