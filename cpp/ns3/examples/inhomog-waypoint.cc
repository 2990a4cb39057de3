// SPDX-License-Identifier: MIT

// The way to keep clusters under ns-3's random waypoint model: one allocator gives both the starts
// and the waypoints. Prints the inhomogeneity over an hour.

#include "ns3/command-line.h"
#include "ns3/inhomog-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);

    NodeContainer nodes;
    nodes.Create(100);

    InhomogHelper layout("cluster:target=0.6", "1000x1000");
    layout.SetAttribute("WhenExhausted", StringValue("revisit"));
    Ptr<InhomogPositionAllocator> places = layout.CreateAllocator(nodes.GetN());
    MobilityHelper mobility;
    mobility.SetPositionAllocator(places);
    mobility.SetMobilityModel("ns3::RandomWaypointMobilityModel",
                              "PositionAllocator",
                              PointerValue(places),
                              "Speed",
                              StringValue("ns3::UniformRandomVariable[Min=5|Max=15]"),
                              "Pause",
                              StringValue("ns3::UniformRandomVariable[Min=100|Max=500]"));
    mobility.Install(nodes);
    mobility.AssignStreams(nodes, 0);

    std::cout << "seconds,inhomogeneity\n";
    for (int second = 0; second <= 3600; second += 600)
    {
        Simulator::Stop(Seconds(second) - Simulator::Now());
        Simulator::Run();
        std::cout << second << ',' << InhomogHelper::Snapshot(nodes, "1000x1000").measure() << '\n';
    }
    Simulator::Destroy();
}
