// SPDX-License-Identifier: MIT

#ifndef INHOMOG_POSITION_ALLOCATOR_H
#define INHOMOG_POSITION_ALLOCATOR_H

#include "ns3/position-allocator.h"

#include <inhomog.hpp>
#include <optional>
#include <string>
#include <vector>

/**
 * \defgroup inhomog Inhomogeneous layouts
 *
 * Realistic node layouts, and walks that keep them, from the inhomog library.
 */

namespace ns3
{

/**
 * \ingroup inhomog
 * \brief Hands out the positions of a layout that an inhomog model draws.
 *
 * The layout is drawn when it is first needed. It follows RngSeed, RngRun and the stream, but owns
 * no random variable: it shifts no other stream, and no other random variable shifts it. An
 * allocator that is kept for the next simulation draws anew if the seed or the run has changed.
 */
class InhomogPositionAllocator : public PositionAllocator
{
  public:
    /// The default of the Count attribute: the model decides.
    static constexpr uint32_t ANY_COUNT = UINT32_MAX;

    /**
     * \brief Get the type ID.
     * \return the object TypeId
     */
    static TypeId GetTypeId();

    Vector GetNext() const override;

    /**
     * Sets the Stream attribute. A layout that is partly handed out is finished first, so that no
     * scenario gets a mixture of two.
     * \param stream the stream to use
     * \return 1, the number of streams used
     */
    int64_t AssignStreams(int64_t stream) override;

    /**
     * Uses a model that was built in code, in place of the Model attribute.
     * \param model for instance one with numeric parameters, a density, or a fit's result
     */
    void SetModel(const inhomog::Model& model);

    /**
     * Hands out the given positions, and draws none until it is given another model.
     * \param layout for instance real sites, or users placed around base stations
     */
    void SetLayout(const inhomog::Pattern& layout);

    /// \return the layout, for its size, summaries and solved parameters
    inhomog::Pattern GetLayout() const;

    /**
     * \param name the name of an inhomogeneity measure
     * \return the layout's inhomogeneity
     */
    double GetMeasure(const std::string& name = "extended_wrap_around") const;

    /// \return the seed with which `inhomog generate --seed` draws the same layout
    uint64_t GetLayoutSeed() const;

    /**
     * \param point a position in the layout's window
     * \return the same position in ns-3, at the height Z unless the window is 3D
     */
    Vector ToVector(const inhomog::Point& point) const;

  protected:
    void NotifyConstructionCompleted() override;

  private:
    friend class InhomogHelper;
    friend class InhomogWalkHelper;

    /// What a caller wants of the layout.
    enum class Request
    {
        POSITIONS,
        DESCRIPTION
    };

    /// What follows the layout's last position.
    enum class Exhaustion
    {
        FAIL,
        REDRAW,
        REVISIT
    };

    /// \name Attribute accessors. Changing what is drawn discards the layout.
    /// @{
    void SetModelText(std::string text);
    std::string GetModelText() const;
    void SetWindowText(std::string text);
    std::string GetWindowText() const;
    void SetCount(uint32_t count);
    uint32_t GetCount() const;
    void SetStream(int64_t stream);
    int64_t GetStream() const;
    void SetWhenExhausted(std::string text);
    std::string GetWhenExhausted() const;
    /// @}

    /**
     * Sets the stream.
     * \param stream the stream, or -1
     * \param first the stream of a helper's first layout, or else the same again
     */
    void JoinSeries(int64_t stream, int64_t first);
    /// An attribute was set to the value that it has, as ConfigStore does. A layout in use stays.
    void Repeat();
    /**
     * Discards a layout of another seed or run, unless nodes still depend on it.
     * \param request what is about to be asked of it
     */
    void FollowRun(Request request) const;
    /// \return whether Simulator::Destroy was called since the layout was drawn or last used
    bool IsFromEarlierSimulation() const;
    /// Forgets the layout, so that the next request draws one.
    void Discard() const;
    /// \return the model to draw from
    inhomog::Model GetModel() const;
    /// \return the window to draw in
    inhomog::Window GetWindow() const;
    /// \return the layout, drawn now if there is none
    const inhomog::Pattern& Prepare() const;
    /// Draws the layout of the current round.
    void Draw() const;
    /// Goes on after the layout's last position, or stops the run.
    void Replenish() const;
    /// \return the seed of the current round
    uint64_t RoundSeed() const;

    /// \return whether a RandomWaypointMobilityModel is asking
    bool IsAskedForWaypoints() const;
    /// Warns if nodes that follow these waypoints will lose their layout.
    void CheckWaypoints() const;
    /**
     * Warns if the layout, about to be handed out, has served before.
     * \param waypoints whether it serves as waypoints
     */
    void Announce(bool waypoints) const;

    std::string m_modelText;                   //!< the Model attribute
    std::optional<inhomog::Model> m_model;     //!< overrides m_modelText
    std::string m_windowText;                  //!< the Window attribute
    uint32_t m_count{ANY_COUNT};               //!< the Count attribute
    double m_z{0};                             //!< the Z attribute
    int64_t m_stream{-1};                      //!< the Stream attribute
    Exhaustion m_exhaustion{Exhaustion::FAIL}; //!< the WhenExhausted attribute
    int64_t m_firstStream{-1};                 //!< the stream at which m_stream's series starts
    bool m_byDefault{false};                   //!< whether m_stream is the attribute's default

    // GetNext() is const in ns-3, though it advances.
    mutable std::optional<inhomog::Pattern> m_layout; //!< the layout being handed out
    mutable uint64_t m_seed{0};                       //!< the seed that drew it
    mutable std::size_t m_next{0};                    //!< how much of it is handed out
    mutable std::vector<uint32_t> m_order;            //!< the order of a revisit; empty at first
    mutable uint64_t m_round{0};                      //!< how often it was replenished
    mutable std::optional<uint64_t> m_taken;          //!< the stream that is really used
    mutable bool m_given{false};                      //!< whether SetLayout gave the layout
    mutable bool m_restart{false};                    //!< a new stream waits for the layout's end
    mutable uint64_t m_run{0};                        //!< RngSeed and RngRun at the last draw
    mutable uint64_t m_simulation{0};                 //!< the simulation that last had the layout
    mutable uint64_t m_announcedIn{0};                //!< the last in which it was announced
    mutable uint64_t m_surveyedIn{0};                 //!< the last in which askers were sought
    mutable bool m_givesWaypoints{false};             //!< whether they were roaming nodes
};

} // namespace ns3

#endif /* INHOMOG_POSITION_ALLOCATOR_H */
