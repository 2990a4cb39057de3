// The part of the OMNeT++ plugin that needs no kernel.
#include "../../cpp/omnetpp/placement.h"
#include "throws.h"

using inhomog::Model;
using inhomog::omnetpp::Placement;
using inhomog::omnetpp::Request;

int main() {
    Placement placement;
    const Request clustered{"cluster:target=0.6", "1000x1000"};
    for (const int seed_set : {0, 1, 0}) {
        placement.enter("run", std::to_string(seed_set));
        const auto expected = Model(clustered.model).generate(clustered.window, 50, seed_set);
        for (int index = 49; index >= 0; --index)
            CHECK(placement.position(clustered, index, 50, "net.host") == expected[index]);
    }

    // Positions belong to the layout whose nodes were counted.
    const Request drones{"poisson:intensity=1e-6", "1000x1000x30"};
    const auto drawn = Model(drones.model).generate(drones.window, inhomog::any_count, 0);
    const std::int64_t count = placement.count(drones);
    CHECK(count == static_cast<std::int64_t>(drawn.size()));
    CHECK(placement.position(drones, count - 1, count, "net.drone") == drawn[count - 1]);

    // A second vector needs a stream of its own, until the next run.
    THROWS(placement.position(clustered, 0, 50, "net.station"), "another stream");
    const Request other{clustered.model, clustered.window, 1};
    CHECK(placement.position(other, 0, 50, "net.station") !=
          placement.position(clustered, 0, 50, ""));
    placement.enter("next run", "0");
    placement.position(clustered, 0, 50, "net.station");

    THROWS(placement.position(clustered, 50, 50, ""), "index 50");
    THROWS(placement.position(clustered, -1, 50, ""), "index -1");
    THROWS(placement.position({"clustre", "9x9"}, 0, 5, ""), "model \"clustre\"");
    THROWS(placement.position({"uniform", "9x"}, 0, 5, ""), "window \"9x\"");
    THROWS(placement.position({"uniform", "9x9", -1}, 0, 5, ""), "stream");
    THROWS(placement.count({"uniform", "9x9"}), "intensity");
    THROWS(placement.enter("run", "many"), "seed-set");
}
