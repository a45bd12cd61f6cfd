//! The binary: an allocator, and the library's `main`.

/// Terms are many small allocations, which is what this allocator is quick at.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    thunkscope::main()
}
