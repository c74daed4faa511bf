fn main() -> std::process::ExitCode {
    limber::cli::run()
}
