// SPDX-License-Identifier: MIT

#include "inhomog-position-allocator.h"

#include "ns3/double.h"
#include "ns3/fatal-error.h"
#include "ns3/integer.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <cmath>
#include <numeric>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(InhomogPositionAllocator);

namespace
{

/// A model that draws this many empty layouts in a row has no positions to offer.
constexpr int MAX_EMPTY_LAYOUTS = 1000;

/// How far a revisited position moves at most, as a share of the window's side.
constexpr double NUDGE = 1e-7;

/// The tries to move it without leaving the window, which from a corner succeed one time in four.
constexpr int MAX_NUDGES = 200;

/// The automatic streams that this simulation's allocators have taken.
struct AutomaticStreams
{
    uint64_t run{0};      //!< RngSeed and RngRun, for which they were counted
    uint64_t taken{0};    //!< how many
    bool watching{false}; //!< whether Simulator::Destroy will reset the count
} g_automatic;

/**
 * Counts apart from ns-3's own automatic streams, so that neither shifts the other, while two
 * allocators with the same attributes still do not stack their nodes.
 * \param run RngSeed and RngRun, combined
 * \return a stream that no Stream attribute can name
 */
uint64_t
TakeAutomaticStream(uint64_t run)
{
    if (!g_automatic.watching)
    {
        Simulator::ScheduleDestroy(+[] { g_automatic = {}; });
    }
    const uint64_t index = g_automatic.run == run ? g_automatic.taken : 0;
    g_automatic = {run, index + 1, true};
    return (1ULL << 63) + index;
}

/**
 * RandomWaypointMobilityModel divides by the distance to its waypoint. A node that was sent to the
 * place where it stands would have no velocity and, from then on, no position.
 * \param point a position in the window
 * \param window the window
 * \param seed decides the result
 * \return a position in the window, a hair's breadth away
 */
inhomog::Point
Nudge(const inhomog::Point& point, const inhomog::Window& window, uint64_t seed)
{
    const inhomog::Point lower = window.lower();
    const inhomog::Point upper = window.upper();
    for (int i = 0; i < MAX_NUDGES; ++i)
    {
        const auto share = [&](int axis) {
            return NUDGE * (std::ldexp(inhomog::derive_seed(seed, 2 * i + axis), -63) - 1);
        };
        const inhomog::Point moved{point.x + share(0) * (upper.x - lower.x),
                                   point.y + share(1) * (upper.y - lower.y),
                                   point.z};
        if (window.contains(moved))
        {
            return moved;
        }
    }
    return point;
}

/**
 * \param attribute the attribute's name
 * \param text its value
 * \return the model or window that it describes
 */
template <class T>
T
Parse(const char* attribute, const std::string& text)
{
    try
    {
        return T(text);
    }
    catch (const inhomog::Error& error)
    {
        NS_FATAL_ERROR("ns3::InhomogPositionAllocator::" << attribute << "=\"" << text
                                                         << "\": " << error.what());
        throw; // Not reached, but ns-3.37's macro hides that from the compiler.
    }
}

} // namespace

TypeId
InhomogPositionAllocator::GetTypeId()
{
    using Self = InhomogPositionAllocator;
    static TypeId tid =
        TypeId("ns3::InhomogPositionAllocator")
            .SetParent<PositionAllocator>()
            .SetGroupName("Inhomog")
            .AddConstructor<Self>()
            .AddAttribute("Model",
                          "The point process, such as cluster:target=0.6 or matern2:radius=40.",
                          StringValue("uniform"),
                          MakeStringAccessor(&Self::SetModelText, &Self::GetModelText),
                          MakeStringChecker())
            .AddAttribute("Window",
                          "The region in meters, such as 1000x500 or disc:x=0,y=0,radius=500.",
                          StringValue("1000x1000"),
                          MakeStringAccessor(&Self::SetWindowText, &Self::GetWindowText),
                          MakeStringChecker())
            .AddAttribute("Count",
                          "The number of nodes in the layout. By default the model's intensity "
                          "gives a random number.",
                          UintegerValue(ANY_COUNT),
                          MakeUintegerAccessor(&Self::SetCount, &Self::GetCount),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("Z",
                          "The height of all nodes, in a 1D or 2D window.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Self::m_z),
                          MakeDoubleChecker<double>())
            .AddAttribute("Stream",
                          "The random stream. With -1, each such allocator of a simulation takes "
                          "another, in the order of their first use.",
                          IntegerValue(-1),
                          MakeIntegerAccessor(&Self::SetStream, &Self::GetStream),
                          MakeIntegerChecker<int64_t>(-1))
            .AddAttribute("WhenExhausted",
                          "What follows the last position: fail, redraw (a new, independent "
                          "layout) or revisit (the same positions in a new order).",
                          StringValue("fail"),
                          MakeStringAccessor(&Self::SetWhenExhausted, &Self::GetWhenExhausted),
                          MakeStringChecker());
    return tid;
}

Vector
InhomogPositionAllocator::GetNext() const
{
    if (m_next == Prepare().size())
    {
        Replenish();
    }
    const std::size_t index = m_next++;
    const inhomog::Point point = (*m_layout)[m_order.empty() ? index : m_order[index]];
    if (m_exhaustion == Exhaustion::REVISIT)
    {
        return ToVector(
            Nudge(point, m_layout->window(), inhomog::derive_seed(~RoundSeed(), index)));
    }
    return ToVector(point);
}

int64_t
InhomogPositionAllocator::AssignStreams(int64_t stream)
{
    SetStream(stream);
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
    return Prepare();
}

double
InhomogPositionAllocator::GetMeasure(const std::string& name) const
{
    try
    {
        return Prepare().measure(name);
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
    Prepare();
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
InhomogPositionAllocator::SetModelText(std::string text)
{
    Discard();
    m_model.reset();
    m_modelText = std::move(text);
}

std::string
InhomogPositionAllocator::GetModelText() const
{
    return m_model ? m_model->text() : m_modelText;
}

void
InhomogPositionAllocator::SetWindowText(std::string text)
{
    Discard();
    m_windowText = std::move(text);
}

std::string
InhomogPositionAllocator::GetWindowText() const
{
    return m_given ? m_layout->window().text() : m_windowText;
}

void
InhomogPositionAllocator::SetCount(uint32_t count)
{
    Discard();
    m_count = count;
}

uint32_t
InhomogPositionAllocator::GetCount() const
{
    return m_count;
}

void
InhomogPositionAllocator::SetStream(int64_t stream)
{
    m_stream = stream;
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

int64_t
InhomogPositionAllocator::GetStream() const
{
    return m_stream;
}

void
InhomogPositionAllocator::SetWhenExhausted(std::string text)
{
    if (text != "fail" && text != "redraw" && text != "revisit")
    {
        NS_FATAL_ERROR("ns3::InhomogPositionAllocator::WhenExhausted=\""
                       << text << "\": use fail, redraw or revisit");
    }
    m_exhaustion = text == "fail"     ? Exhaustion::FAIL
                   : text == "redraw" ? Exhaustion::REDRAW
                                      : Exhaustion::REVISIT;
}

std::string
InhomogPositionAllocator::GetWhenExhausted() const
{
    return m_exhaustion == Exhaustion::FAIL     ? "fail"
           : m_exhaustion == Exhaustion::REDRAW ? "redraw"
                                                : "revisit";
}

void
InhomogPositionAllocator::Discard()
{
    m_layout.reset();
    m_order.clear();
    m_next = 0;
    m_round = 0;
    m_given = false;
    m_restart = false;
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
    const auto model = m_model ? *m_model : Parse<inhomog::Model>("Model", m_modelText);
    const auto window = Parse<inhomog::Window>("Window", m_windowText);
    const bool counted = m_count != ANY_COUNT;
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
    const uint64_t run = inhomog::derive_seed(RngSeedManager::GetSeed(), RngSeedManager::GetRun());
    if (m_stream < 0 && !m_automatic)
    {
        m_automatic = TakeAutomaticStream(run);
    }
    const uint64_t stream = m_stream < 0 ? *m_automatic : m_stream;
    return inhomog::derive_seed(inhomog::derive_seed(run, stream), m_round);
}

} // namespace ns3
