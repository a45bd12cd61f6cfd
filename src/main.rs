fn main() -> std::process::ExitCode {
    thunkscope::main()
}
