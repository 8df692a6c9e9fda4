using Workerd = import "/workerd/workerd.capnp";

const config :Workerd.Config = (
  services = [
    (name = "suite", worker = (
      modules = [(name = "worker.js", esModule = embed "worker.js")],
      compatibilityDate = "2024-09-23",
      compatibilityFlags = ["nodejs_compat"],
    )),
    # This replaces the default outbound network service with one that allows no connections.
    (name = "internet", network = (allow = [])),
  ],
);
