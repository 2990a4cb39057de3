// SPDX-License-Identifier: MIT

#ifndef INHOMOG_HELPER_H
#define INHOMOG_HELPER_H

#include "ns3/inhomog-position-allocator.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"

namespace ns3
{

/**
 * \ingroup inhomog
 * \brief Lays out the nodes of a container, however many they are.
 */
class InhomogHelper
{
  public:
    /**
     * \param model the allocator's Model attribute
     * \param window the allocator's Window attribute
     */
    InhomogHelper(const std::string& model, const std::string& window);

    /**
     * \param name another attribute of ns3::InhomogPositionAllocator, such as Z
     * \param value its value
     */
    void SetAttribute(const std::string& name, const AttributeValue& value);

    /**
     * Fixes the stream of the next layout; each later one takes the stream after.
     * \param stream the first stream to use
     * \return 1, the number of streams that a layout uses
     */
    int64_t AssignStreams(int64_t stream);

    /**
     * \param count the number of nodes, or by default as many as the model draws
     * \return an allocator for a new layout
     */
    Ptr<InhomogPositionAllocator> CreateAllocator(
        uint32_t count = InhomogPositionAllocator::ANY_COUNT);

    /**
     * Places the nodes in a new layout. A node that has a mobility model keeps it, and the others
     * get a constant position. Unlike a MobilityHelper, this creates no random variable.
     * \param nodes the nodes
     * \return the allocator, from which the layout and its measures can be read
     */
    Ptr<InhomogPositionAllocator> Install(const NodeContainer& nodes);

    /**
     * Creates and places as many nodes as the model draws from its intensity.
     * \param nodes receives the new nodes
     * \return the allocator, from which the layout and its measures can be read
     */
    Ptr<InhomogPositionAllocator> CreateNodes(NodeContainer& nodes);

    /**
     * \param nodes nodes with mobility models, however they were placed
     * \param window a window that holds them
     * \return where they are now, to be measured
     */
    static inhomog::Pattern Snapshot(const NodeContainer& nodes, const std::string& window);

  private:
    ObjectFactory m_factory; //!< makes the allocators
    int64_t m_stream{-1};    //!< the next layout's stream, or -1 for an automatic one
};

} // namespace ns3

#endif /* INHOMOG_HELPER_H */
