// SPDX-License-Identifier: MIT

#include "inhomog-position-allocator.h"

#include "inhomog-ledger.h"
#include "inhomog-waypoints.h"

#include "ns3/fatal-error.h"

#include <numeric>

namespace ns3
{

namespace
{

/// A model that draws this many empty layouts in a row has no positions to offer.
constexpr int MAX_EMPTY_LAYOUTS = 1000;

/// Sets the nudge away from a resting node apart from the nudge of a revisit.
constexpr uint64_t RESTING_STREAM = 1;

} // namespace

Vector
InhomogPositionAllocator::GetNext() const
{
    FollowRun(Request::POSITIONS);
    if (m_next == Prepare().size())
    {
        Replenish();
    }
    const bool waypoint = IsAskedForWaypoints();
    Announce(waypoint);

    const std::size_t index = m_next++;
    inhomog::Point point = (*m_layout)[m_order.empty() ? index : m_order[index]];
    const auto nudgeSeed = [&] { return inhomog::derive_seed(~RoundSeed(), index); };
    if (m_exhaustion == Exhaustion::REVISIT)
    {
        point = InhomogNudge(point, m_layout->window(), nudgeSeed());
    }
    // The starts may have come from another allocator with the very same positions.
    if (waypoint && InhomogRoamers::Get().RestsAt(ToVector(point)))
    {
        const uint64_t seed = inhomog::derive_seed(nudgeSeed(), RESTING_STREAM);
        point = InhomogNudge(point, m_layout->window(), seed);
    }
    return ToVector(point);
}

int64_t
InhomogPositionAllocator::AssignStreams(int64_t stream)
{
    JoinSeries(stream, stream);
    return 1;
}

void
InhomogPositionAllocator::SetModel(const inhomog::Model& model)
{
    Discard();
    m_model = model;
}

void
InhomogPositionAllocator::SetLayout(const inhomog::Pattern& layout)
{
    Discard();
    m_layout = layout;
    m_given = true;
}

inhomog::Pattern
InhomogPositionAllocator::GetLayout() const
{
    FollowRun(Request::DESCRIPTION);
    return Prepare();
}

double
InhomogPositionAllocator::GetMeasure(const std::string& name) const
{
    try
    {
        return GetLayout().measure(name);
    }
    catch (const inhomog::Error& error)
    {
        NS_FATAL_ERROR("ns3::InhomogPositionAllocator::GetMeasure(\"" << name
                                                                      << "\"): " << error.what());
        throw; // Not reached, but ns-3.37's macro hides that from the compiler.
    }
}

uint64_t
InhomogPositionAllocator::GetLayoutSeed() const
{
    GetLayout();
    return m_given ? RoundSeed() : m_seed;
}

Vector
InhomogPositionAllocator::ToVector(const inhomog::Point& point) const
{
    if (m_z != 0 && Prepare().dimension() == 3)
    {
        NS_FATAL_ERROR("ns3::InhomogPositionAllocator::Z=" << m_z
                                                           << ": a 3D window gives the heights. "
                                                              "Put their range into Window");
    }
    return {point.x, point.y, point.z + m_z};
}

void
InhomogPositionAllocator::JoinSeries(int64_t stream, int64_t first)
{
    if (stream >= 0 || m_stream >= 0)
    {
        m_taken.reset();
    }
    m_stream = stream;
    m_firstStream = first;
    m_byDefault = false;
    if (stream >= 0)
    {
        InhomogLedger::Get().Claim(first, first);
    }
    if (m_given)
    {
        return;
    }
    if (m_next == 0)
    {
        Discard();
    }
    else
    {
        m_restart = true;
    }
}

void
InhomogPositionAllocator::FollowRun(Request request) const
{
    const bool endless = m_exhaustion != Exhaustion::FAIL;
    // A layout with an end goes on describing the nodes that it placed, in whichever run.
    if (!m_layout || m_given || (request == Request::DESCRIPTION && !endless))
    {
        return;
    }
    // A scenario may place its nodes in one run and move them in another. Their layout stays.
    const bool unused = IsFromEarlierSimulation() || (endless && !InhomogLedger::HasNodes());
    const bool placesAgain = request == Request::POSITIONS && m_next == m_layout->size() &&
                             !InhomogLedger::Get().HasStarted();
    if ((unused || placesAgain) && m_run != InhomogLedger::GetRun())
    {
        Discard();
    }
}

bool
InhomogPositionAllocator::IsFromEarlierSimulation() const
{
    return m_simulation != InhomogLedger::Get().GetSimulation();
}

void
InhomogPositionAllocator::Discard() const
{
    m_layout.reset();
    m_order.clear();
    m_next = 0;
    m_round = 0;
    m_given = false;
    m_restart = false;
    m_announcedIn = 0;
}

const inhomog::Pattern&
InhomogPositionAllocator::Prepare() const
{
    if (!m_layout)
    {
        Draw();
    }
    return *m_layout;
}

void
InhomogPositionAllocator::Draw() const
{
    const auto model = GetModel();
    const auto window = GetWindow();
    const bool counted = m_count != ANY_COUNT;
    const uint64_t run = InhomogLedger::GetRun();
    if (m_round == 0 && (IsFromEarlierSimulation() || m_run != run))
    {
        m_taken.reset(); // Streams are numbered anew, and another allocator may have the old one.
    }
    m_run = run;
    m_simulation = InhomogLedger::Get().GetSimulation();
    m_seed = RoundSeed();
    try
    {
        m_layout = model.generate(window, counted ? m_count : inhomog::any_count, m_seed);
    }
    catch (const inhomog::Error& error)
    {
        NS_FATAL_ERROR("ns3::InhomogPositionAllocator with Model=\""
                       << GetModelText() << "\", Window=\"" << m_windowText << "\" and "
                       << (counted ? "Count=" + std::to_string(m_count) : "no Count") << ": "
                       << error.what());
    }
    m_order.clear();
    // Redrawn layouts would say the same without end, each with figures of its own.
    if (m_round == 0)
    {
        for (const std::string& warning : m_layout->warnings())
        {
            InhomogWarn("ns3::InhomogPositionAllocator: " + warning);
        }
    }
}

void
InhomogPositionAllocator::Replenish() const
{
    const std::size_t size = m_layout->size();
    m_next = 0;
    if (m_exhaustion == Exhaustion::REVISIT && size > 0)
    {
        ++m_round;
        const uint64_t seed = RoundSeed();
        m_order.resize(size);
        std::iota(m_order.begin(), m_order.end(), 0);
        // Not std::shuffle, whose order differs between standard libraries.
        for (std::size_t i = size - 1; i > 0; --i)
        {
            std::swap(m_order[i], m_order[inhomog::derive_seed(seed, i) % (i + 1)]);
        }
        return;
    }
    if (m_exhaustion == Exhaustion::REDRAW && m_given)
    {
        NS_FATAL_ERROR("ns3::InhomogPositionAllocator::WhenExhausted=\"redraw\": a layout from "
                       "SetLayout has no model to draw from. Use revisit");
    }
    for (int i = 0; m_exhaustion == Exhaustion::REDRAW && i < MAX_EMPTY_LAYOUTS; ++i)
    {
        ++m_round;
        Draw();
        if (!m_layout->empty())
        {
            return;
        }
    }
    if (std::exchange(m_restart, false))
    {
        m_announcedIn = 0;
        Draw();
        if (!m_layout->empty())
        {
            return;
        }
    }
    NS_FATAL_ERROR("ns3::InhomogPositionAllocator: position "
                   << m_layout->size() + 1 << " was asked of a layout of " << m_layout->size()
                   << " nodes. Set Count to the number of nodes; for waypoints, set WhenExhausted "
                      "to redraw or revisit");
}

uint64_t
InhomogPositionAllocator::RoundSeed() const
{
    if (!m_taken)
    {
        auto& ledger = InhomogLedger::Get();
        m_taken = m_stream < 0  ? ledger.TakeAutomaticStream()
                  : m_byDefault ? ledger.TakeDefaultStream(m_stream)
                                : ledger.Claim(m_stream, m_firstStream);
    }
    return inhomog::derive_seed(inhomog::derive_seed(InhomogLedger::GetRun(), *m_taken), m_round);
}

} // namespace ns3
