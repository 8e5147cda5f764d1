name: orthofit
build:
  cmake: zephyr
  kconfig: zephyr/Kconfig
