// SPDX-License-Identifier: MIT

// Places nodes in clusters. The allocator is used by its name alone, with no inhomog header.

#include "ns3/command-line.h"
#include "ns3/mobility-helper.h"
#include "ns3/mobility-model.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    uint32_t count = 100;
    CommandLine cmd(__FILE__);
    cmd.AddValue("nodes", "The number of nodes", count);
    cmd.Parse(argc, argv);

    NodeContainer nodes;
    nodes.Create(count);

    MobilityHelper mobility;
    // clang-format off
    mobility.SetPositionAllocator("ns3::InhomogPositionAllocator",
                                  "Model", StringValue("cluster:target=0.6"),
                                  "Window", StringValue("1000x1000"),
                                  "Count", UintegerValue(nodes.GetN()));
    // clang-format on
    mobility.Install(nodes);

    std::cout.precision(17);
    std::cout << "x,y\n";
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        const Vector position = (*node)->GetObject<MobilityModel>()->GetPosition();
        std::cout << position.x << ',' << position.y << '\n';
    }
    Simulator::Destroy();
}
