// SPDX-License-Identifier: MIT

#include "inhomog-waypoints.h"

#include "inhomog-ledger.h"
#include "inhomog-position-allocator.h"

#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/random-waypoint-mobility-model.h"

#include <cmath>

namespace ns3
{

namespace
{

/// How far a nudged position moves at most, as a fraction of the window's side.
constexpr double NUDGE = 1e-7;

/// The tries to move it without leaving the window, which from a corner succeed one time in four.
constexpr int MAX_NUDGES = 200;

InhomogRoamers g_roamers; //!< the last survey

} // namespace

inhomog::Point
InhomogNudge(const inhomog::Point& point, const inhomog::Window& window, uint64_t seed)
{
    const inhomog::Point lower = window.lower();
    const inhomog::Point upper = window.upper();
    for (int i = 0; i < MAX_NUDGES; ++i)
    {
        const auto fraction = [&](int axis) {
            return NUDGE * (std::ldexp(inhomog::derive_seed(seed, 2 * i + axis), -63) - 1);
        };
        const inhomog::Point moved{point.x + fraction(0) * (upper.x - lower.x),
                                   point.y + fraction(1) * (upper.y - lower.y),
                                   point.z};
        if (window.contains(moved))
        {
            return moved;
        }
    }
    return point;
}

const InhomogRoamers&
InhomogRoamers::Get()
{
    const uint64_t simulation = InhomogLedger::Get().GetSimulation();
    if (g_roamers.m_simulation != simulation || g_roamers.m_nodes != NodeList::GetNNodes())
    {
        g_roamers = {};
        g_roamers.m_simulation = simulation;
        g_roamers.m_nodes = NodeList::GetNNodes();
        g_roamers.Survey();
    }
    return g_roamers;
}

void
InhomogRoamers::Outdate()
{
    g_roamers.m_simulation = 0;
}

uint32_t
InhomogRoamers::GetCount() const
{
    return m_count;
}

uint32_t
InhomogRoamers::GetCount(const PositionAllocator* allocator) const
{
    const auto found = m_counts.find(allocator);
    return found == m_counts.end() ? 0 : found->second;
}

bool
InhomogRoamers::RestsAt(const Vector& position) const
{
    return m_resting.count({position.x, position.y, position.z}) > 0;
}

void
InhomogRoamers::Survey()
{
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        const auto model = (*node)->GetObject<RandomWaypointMobilityModel>();
        if (!model)
        {
            continue;
        }
        PointerValue attribute;
        model->GetAttribute("PositionAllocator", attribute);
        const auto allocator = attribute.Get<InhomogPositionAllocator>();
        if (!allocator)
        {
            continue;
        }
        // Asking a moving node for its position would change the rounding of its later ones.
        if (model->GetVelocity().GetLength() == 0)
        {
            const Vector position = model->GetPosition();
            m_resting.emplace(position.x, position.y, position.z);
            if (position.GetLength() == 0)
            {
                continue; // Not placed yet: it is a start that this node asks for.
            }
        }
        ++m_count;
        ++m_counts[PeekPointer(allocator)];
    }
}

} // namespace ns3
