# Defines otlab_matlab_files: matio, and the HDF5 that it reads version 7.3 with. Debian keeps HDF5 where only
# pkg-config finds it, and other systems have no pkg-config file for it.
pkg_check_modules(hdf5 QUIET hdf5)
add_library(otlab_matlab_files INTERFACE)
foreach(name matio hdf5)
    find_path(${name}_header_folder ${name}.h HINTS ${hdf5_INCLUDE_DIRS} REQUIRED)
    find_library(${name}_library ${name} HINTS ${hdf5_LIBRARY_DIRS} REQUIRED)
    target_include_directories(otlab_matlab_files SYSTEM INTERFACE ${${name}_header_folder})
    target_link_libraries(otlab_matlab_files INTERFACE ${${name}_library})
endforeach()
