// SPDX-License-Identifier: MIT

// The attributes of InhomogPositionAllocator, and what setting one does to its layout.

#include "inhomog-ledger.h"
#include "inhomog-position-allocator.h"

#include "ns3/double.h"
#include "ns3/fatal-error.h"
#include "ns3/integer.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(InhomogPositionAllocator);

namespace
{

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

void
InhomogPositionAllocator::NotifyConstructionCompleted()
{
    PositionAllocator::NotifyConstructionCompleted();
    TypeId::AttributeInformation attribute;
    GetTypeId().LookupAttributeByName("Stream", &attribute);
    m_byDefault =
        attribute.initialValue->SerializeToString(attribute.checker) == std::to_string(m_stream);
}

void
InhomogPositionAllocator::SetModelText(std::string text)
{
    if (text == GetModelText())
    {
        Repeat();
        return;
    }
    Discard();
    m_model.reset();
    m_modelText = std::move(text);
}

std::string
InhomogPositionAllocator::GetModelText() const
{
    return m_model ? m_model->text() : m_modelText;
}

inhomog::Model
InhomogPositionAllocator::GetModel() const
{
    return m_model ? *m_model : Parse<inhomog::Model>("Model", m_modelText);
}

void
InhomogPositionAllocator::SetWindowText(std::string text)
{
    if (text == GetWindowText())
    {
        Repeat();
        return;
    }
    if (!m_given)
    {
        Discard();
    }
    else if (Parse<inhomog::Window>("Window", text).text() != GetWindowText())
    {
        InhomogWarn("ns3::InhomogPositionAllocator::Window=\"" + text +
                    "\" does not apply to the positions from SetLayout");
    }
    m_windowText = std::move(text);
}

std::string
InhomogPositionAllocator::GetWindowText() const
{
    return m_given ? m_layout->window().text() : m_windowText;
}

inhomog::Window
InhomogPositionAllocator::GetWindow() const
{
    return Parse<inhomog::Window>("Window", m_windowText);
}

void
InhomogPositionAllocator::SetCount(uint32_t count)
{
    if (count == m_count)
    {
        Repeat();
        return;
    }
    if (!m_given)
    {
        Discard();
    }
    else if (count != m_layout->size() && count != ANY_COUNT)
    {
        InhomogWarn("ns3::InhomogPositionAllocator::Count=" + std::to_string(count) +
                    " does not apply to the " + std::to_string(m_layout->size()) +
                    " positions from SetLayout");
    }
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
    if (stream == m_stream)
    {
        Repeat();
        return;
    }
    JoinSeries(stream, stream);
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
InhomogPositionAllocator::Repeat()
{
    if (!m_layout || m_given)
    {
        return;
    }
    const bool spent = m_exhaustion == Exhaustion::FAIL && m_next == m_layout->size();
    if (spent || IsFromEarlierSimulation() || m_run != InhomogLedger::GetRun())
    {
        Discard();
    }
}

} // namespace ns3
