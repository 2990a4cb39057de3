// What the command writes arrives in ns-3 as it was meant: position files, traces and fitted
// models.
#include "../c/check.h"

#include "ns3/inhomog-helper.h"
#include "ns3/mobility-model.h"
#include "ns3/ns2-mobility-helper.h"
#include "ns3/simulator.h"

#include <filesystem>
#include <fstream>
#include <regex>
#include <sstream>
#include <unistd.h>

using namespace ns3;

namespace {

std::string command;
std::filesystem::path folder;

/// Runs `inhomog ARGUMENTS`, and returns the file that holds its output.
std::string run(const std::string &arguments, const char *name) {
    const std::string path = folder / name;
    CHECK(std::system(("'" + command + "' " + arguments + " > '" + path + "'").c_str()) == 0);
    return path;
}

Vector position(Ptr<Node> node) { return node->GetObject<MobilityModel>()->GetPosition(); }

void loads_positions(const std::string &window) {
    const auto expected = inhomog::Model("stable").generate(window, 40, 7);
    const std::string generate = "generate stable --count 40 --seed 7 --window=" + window;

    const auto list = CreateObject<ListPositionAllocator>();
    list->Add(run(generate + " --format ns3", "list.csv"));
    CHECK(list->GetSize() == 40);
    const NodeContainer nodes(40);
    Ns2MobilityHelper(run(generate + " --format ns2", "start.tcl"))
        .Install(nodes.Begin(), nodes.End());
    for (uint32_t i = 0; i < 40; ++i) {
        const Vector place(expected[i].x, expected[i].y, expected[i].z);
        CHECK(CalculateDistance(list->GetNext(), place) == 0);
        CHECK(CalculateDistance(position(nodes.Get(i)), place) == 0);
    }
    Simulator::Destroy();
}

void follows_a_walk() {
    const std::string start =
        run("generate uniform --window 300x200 --count 30 --seed 7", "start.csv");
    const std::string trace = run("walk '" + start +
                                      "' --window 300x200 --kind stable --duration 10 "
                                      "--interval 2 --seed 3 --format ns2",
                                  "walk.tcl");
    const NodeContainer nodes(30);
    Ns2MobilityHelper(trace).Install(nodes.Begin(), nodes.End());
    inhomog::Walk walk(inhomog::Model("uniform").generate("300x200", 30, 7), "stable", 2, 3);
    for (int step = 0; step < 5; ++step) {
        walk.step();
        Simulator::Stop(Seconds(2));
        Simulator::Run();
        const inhomog::Pattern expected = walk.pattern();
        for (uint32_t i = 0; i < 30; ++i)
            CHECK(CalculateDistance(position(nodes.Get(i)), {expected[i].x, expected[i].y, 0}) <
                  1e-5);
    }
    Simulator::Destroy();
}

void takes_a_fitted_model() {
    const std::string sites =
        run("generate ginibre:beta=0.8 --window 2000x2000 --count 120 --seed 7", "sites.csv");
    std::ostringstream json;
    json << std::ifstream(
                run("fit '" + sites + "' --window 2000x2000 --model ginibre --json", "fit.json"))
                .rdbuf();
    const std::string report = json.str();
    std::smatch best;
    CHECK(std::regex_search(report, best, std::regex(R"re("best": *"([^"]+)")re")));

    // Four times the area, at the fitted density. Ginibre's count varies by a few nodes only.
    NodeContainer nodes;
    InhomogHelper(best[1], "4000x4000").CreateNodes(nodes);
    NEAR(nodes.GetN(), 480u, 45u);
    Simulator::Destroy();
}

} // namespace

int main(int argc, char *argv[]) {
    CHECK(argc == 2);
    command = argv[1];
    std::string name = std::filesystem::temp_directory_path() / "inhomog-XXXXXX";
    CHECK(mkdtemp(name.data()));
    folder = name;
    for (const char *window : {"1000x500", "-5..5,-1e-7..1e-7", "5000", "100x100x30"})
        loads_positions(window);
    follows_a_walk();
    takes_a_fitted_model();
    std::filesystem::remove_all(folder);
}
