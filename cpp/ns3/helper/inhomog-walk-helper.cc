// SPDX-License-Identifier: MIT

#include "inhomog-walk-helper.h"

#include "../model/inhomog-ledger.h"

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/fatal-error.h"
#include "ns3/simulator.h"

#include <cctype>
#include <memory>

namespace ns3
{

namespace
{

/// Sets a walk's random numbers apart from those of the layout that it starts from.
constexpr uint64_t WALK_STREAM = 1;

/// A walk under way. Its next event owns it.
struct Walkers
{
    std::string text;                                       //!< the walk's text
    inhomog::Walk walk;                                     //!< the step that the nodes head for
    Ptr<InhomogPositionAllocator> start;                    //!< knows the nodes' height
    std::vector<Ptr<ConstantVelocityMobilityModel>> models; //!< in the layout's order
    Time interval;                                          //!< the time between steps
    std::optional<Time> end;                                //!< when the nodes come to rest
};

/**
 * \param text the walk's text
 * \param error why it cannot go on
 */
[[noreturn]] void
Fail(const std::string& text, const inhomog::Error& error)
{
    NS_FATAL_ERROR("ns3::InhomogWalkHelper with the walk \"" << text << "\": " << error.what());
}

/**
 * Sends each node toward its place in the next step.
 * \param walkers the walk
 */
void
Advance(std::shared_ptr<Walkers> walkers)
{
    const Time now = Simulator::Now();
    if (walkers->end && now >= *walkers->end)
    {
        for (const auto& model : walkers->models)
        {
            model->SetVelocity({0, 0, 0});
        }
        return;
    }

    std::optional<inhomog::Pattern> goals;
    try
    {
        walkers->walk.step();
        goals = walkers->walk.pattern();
    }
    catch (const inhomog::Error& error)
    {
        Fail(walkers->text, error);
    }
    const double seconds = walkers->interval.GetSeconds();
    for (std::size_t i = 0; i < walkers->models.size(); ++i)
    {
        // From where the node really is, so that rounding errors do not add up over the steps.
        const Vector way =
            walkers->start->ToVector((*goals)[i]) - walkers->models[i]->GetPosition();
        walkers->models[i]->SetVelocity({way.x / seconds, way.y / seconds, way.z / seconds});
    }
    const Time delay =
        walkers->end ? Min(walkers->interval, *walkers->end - now) : walkers->interval;
    Simulator::Schedule(delay, &Advance, walkers);
}

/**
 * \param node a node
 * \return its mobility model, added now if it has none
 */
Ptr<ConstantVelocityMobilityModel>
Steerable(Ptr<Node> node)
{
    if (!node->GetObject<MobilityModel>())
    {
        node->AggregateObject(CreateObject<ConstantVelocityMobilityModel>());
    }
    const auto model = node->GetObject<ConstantVelocityMobilityModel>();
    if (!model)
    {
        NS_FATAL_ERROR("ns3::InhomogWalkHelper: node "
                       << node->GetId() << " already has a "
                       << node->GetObject<MobilityModel>()->GetInstanceTypeId().GetName()
                       << ". Install the walk in its place: it lays the nodes out too");
    }
    return model;
}

/**
 * \param walk a valid walk's text, in which spaces and letter case do not matter
 * \return whether nodes that leave the box come back at its opposite side
 */
bool
Wraps(const std::string& walk)
{
    std::string plain;
    for (const unsigned char letter : walk)
    {
        if (!std::isspace(letter))
        {
            plain += static_cast<char>(std::tolower(letter));
        }
    }
    return plain.find("edge=wrap") != std::string::npos;
}

} // namespace

InhomogWalkHelper::InhomogWalkHelper(std::string walk, Time interval)
    : m_walk(std::move(walk)),
      m_interval(interval)
{
}

void
InhomogWalkHelper::SetDuration(Time duration)
{
    if (duration.IsStrictlyNegative())
    {
        NS_FATAL_ERROR("ns3::InhomogWalkHelper: the duration " << duration << " is negative");
    }
    m_duration = duration;
}

Ptr<InhomogPositionAllocator>
InhomogWalkHelper::Install(const NodeContainer& nodes, InhomogHelper& layout) const
{
    auto start = layout.CreateAllocator(nodes.GetN());
    Install(nodes, start);
    return start;
}

void
InhomogWalkHelper::Install(const NodeContainer& nodes, Ptr<InhomogPositionAllocator> start) const
{
    start->FollowRun(InhomogPositionAllocator::Request::POSITIONS);
    const inhomog::Pattern layout = start->GetLayout();
    start->Announce(false);
    if (layout.size() != nodes.GetN())
    {
        NS_FATAL_ERROR("ns3::InhomogWalkHelper: the layout has "
                       << layout.size() << " positions for " << nodes.GetN()
                       << " nodes. Set the allocator's Count to the number of nodes");
    }
    std::vector<Ptr<ConstantVelocityMobilityModel>> models;
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        models.push_back(Steerable(nodes.Get(i)));
        models.back()->SetPosition(start->ToVector(layout[i]));
    }
    const auto end =
        m_duration ? std::optional<Time>(Simulator::Now() + *m_duration) : std::nullopt;
    try
    {
        const uint64_t seed = inhomog::derive_seed(start->GetLayoutSeed(), WALK_STREAM);
        inhomog::Walk walk(layout, m_walk, m_interval.GetSeconds(), seed);
        Walkers walkers{m_walk, std::move(walk), start, std::move(models), m_interval, end};
        Simulator::ScheduleNow(&Advance, std::make_shared<Walkers>(std::move(walkers)));
    }
    catch (const inhomog::Error& error)
    {
        Fail(m_walk, error);
    }
    if (Wraps(m_walk))
    {
        InhomogWarn("ns3::InhomogWalkHelper with the walk \"" + m_walk +
                    "\": ns-3 has no torus, so a node that leaves the box crosses the whole field "
                    "in one step. Use edge=border");
    }
}

} // namespace ns3
