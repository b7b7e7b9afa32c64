pub(super) fn run(_: &super::options::Options, _: Option<&std::path::Path>) -> crate::Result<super::Status> { todo!() }
