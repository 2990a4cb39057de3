// SPDX-License-Identifier: MIT

// The downlink SINR that LTE users report when base stations stand at random, repel one another as
// real ones do, or form a lattice. Prints each deployment's percentiles in dB.

#include "ns3/boolean.h"
#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/inhomog-helper.h"
#include "ns3/lte-helper.h"
#include "ns3/lte-ue-net-device.h"
#include "ns3/lte-ue-phy.h"
#include "ns3/mobility-helper.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <iostream>

using namespace ns3;

static constexpr uint32_t USERS_PER_CELL = 4; //!< drawn uniformly in each station's cell
static constexpr double MARGIN = 750;         //!< nearer the edge, users lack interferers

/**
 * The trace ReportCurrentCellRsrpSinr.
 * \param latest receives the SINR in dB
 * \param sinr the linear SINR
 */
static void
Report(double* latest, uint16_t, uint16_t, double, double sinr, uint8_t)
{
    *latest = 10 * std::log10(sinr);
}

/**
 * \param model the base stations' model
 * \return the SINR in dB of each user in one deployment
 */
static std::vector<double>
Simulate(const std::string& model)
{
    NodeContainer stations;
    InhomogHelper layout(model, "3000x3000");
    layout.SetAttribute("Z", DoubleValue(30));
    const auto placed = layout.CreateNodes(stations);
    const inhomog::Pattern sites = placed->GetLayout();

    const uint64_t seed = inhomog::derive_seed(placed->GetLayoutSeed(), 1);
    const inhomog::Pattern everyone = sites.place_users("voronoi", USERS_PER_CELL, seed).first;
    std::vector<inhomog::Point> inner;
    std::copy_if(everyone.begin(), everyone.end(), std::back_inserter(inner), [&](auto user) {
        return sites.window().boundary_distance(user) >= MARGIN;
    });
    NodeContainer users;
    users.Create(inner.size());
    auto positions = CreateObjectWithAttributes<InhomogPositionAllocator>("Z", DoubleValue(1.5));
    positions->SetLayout(inhomog::Pattern(sites.window(), inner));
    MobilityHelper mobility;
    mobility.SetPositionAllocator(positions);
    mobility.Install(users);

    auto lte = CreateObject<LteHelper>();
    lte->SetAttribute("PathlossModel", StringValue("ns3::LogDistancePropagationLossModel"));
    lte->SetPathlossModelAttribute("Exponent", DoubleValue(4));
    lte->SetPathlossModelAttribute("ReferenceLoss", DoubleValue(10));
    const NetDeviceContainer stationDevices = lte->InstallEnbDevice(stations);
    const NetDeviceContainer userDevices = lte->InstallUeDevice(users);
    lte->AttachToClosestEnb(userDevices, stationDevices);

    std::vector<double> sinrs(users.GetN(), NAN);
    for (uint32_t i = 0; i < users.GetN(); ++i)
    {
        const auto phy = userDevices.Get(i)->GetObject<LteUeNetDevice>()->GetPhy();
        phy->TraceConnectWithoutContext("ReportCurrentCellRsrpSinr",
                                        MakeBoundCallback(&Report, &sinrs[i]));
    }
    Simulator::Stop(MilliSeconds(20));
    Simulator::Run();
    Simulator::Destroy();
    for (const double sinr : sinrs)
    {
        NS_ABORT_MSG_IF(std::isnan(sinr), "a user reported no SINR");
    }
    return sinrs;
}

int
main(int argc, char* argv[])
{
    std::string repulsive = "ginibre:beta=1,intensity=4e-6";
    uint32_t runs = 20;
    CommandLine cmd(__FILE__);
    cmd.AddValue("model", "The repulsive model, with an intensity per square meter", repulsive);
    cmd.AddValue("runs", "The number of deployments of each kind", runs);
    cmd.Parse(argc, argv);
    Config::SetDefault("ns3::LteEnbPhy::TxPower", DoubleValue(46));
    // No data flows here. The control channel, on which all stations send, shows the full load.
    Config::SetDefault("ns3::LteHelper::UsePdschForCqiGeneration", BooleanValue(false));

    const std::pair<const char*, std::string> deployments[] = {
        {"poisson", "poisson:intensity=4e-6"},
        {"repulsive", repulsive},
        {"lattice", "lattice:shape=hexagonal,intensity=4e-6"}};
    const uint64_t firstRun = RngSeedManager::GetRun();
    std::cout << "deployment,users,p10,p25,p50,p75,p90\n" << std::fixed << std::setprecision(1);
    for (const auto& [name, model] : deployments)
    {
        std::vector<double> sinrs;
        for (uint32_t run = 0; run < runs; ++run)
        {
            RngSeedManager::SetRun(firstRun + run);
            const std::vector<double> more = Simulate(model);
            sinrs.insert(sinrs.end(), more.begin(), more.end());
        }
        NS_ABORT_MSG_IF(sinrs.empty(), "no users; raise --runs or the intensity");
        std::sort(sinrs.begin(), sinrs.end());
        std::cout << name << ',' << sinrs.size();
        for (const std::size_t percent : {10, 25, 50, 75, 90})
        {
            std::cout << ',' << sinrs[sinrs.size() * percent / 100];
        }
        std::cout << '\n';
    }
}
