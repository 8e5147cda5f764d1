project('orthofit', 'c', version: '@VERSION@', license: 'MIT', meson_version: '>=0.54')

compiler = meson.get_compiler('c')
headers = include_directories('src')
libm = compiler.find_library('m', required: false)
orthofit = static_library('orthofit', 'src/orthofit.c',
  c_args: compiler.get_supported_arguments('-fno-math-errno', '-ffunction-sections', '-fdata-sections'),
  dependencies: libm)
orthofit_dep = declare_dependency(link_with: orthofit, include_directories: headers, dependencies: libm)
meson.override_dependency('orthofit', orthofit_dep)
