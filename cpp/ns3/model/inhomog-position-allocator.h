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
 * no random variable: it shifts no other stream, and no other random variable shifts it.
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
     * Hands out the given positions, and draws none.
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

  private:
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

    /// Forgets the layout, so that the next request draws one.
    void Discard();
    /// \return the layout, drawn now if there is none
    const inhomog::Pattern& Prepare() const;
    /// Draws the layout of the current round.
    void Draw() const;
    /// Goes on after the layout's last position, or stops the run.
    void Replenish() const;
    /// \return the seed of the current round
    uint64_t RoundSeed() const;

    std::string m_modelText;                   //!< the Model attribute
    std::optional<inhomog::Model> m_model;     //!< overrides m_modelText
    std::string m_windowText;                  //!< the Window attribute
    uint32_t m_count{ANY_COUNT};               //!< the Count attribute
    double m_z{0};                             //!< the Z attribute
    int64_t m_stream{-1};                      //!< the Stream attribute
    Exhaustion m_exhaustion{Exhaustion::FAIL}; //!< the WhenExhausted attribute
    bool m_given{false};                       //!< whether the layout came from SetLayout

    // GetNext() is const in ns-3, though it advances.
    mutable std::optional<inhomog::Pattern> m_layout; //!< the layout being handed out
    mutable uint64_t m_seed{0};                       //!< the seed that drew it
    mutable std::size_t m_next{0};                    //!< how much of it is handed out
    mutable std::vector<uint32_t> m_order;            //!< the order of a revisit; empty at first
    mutable uint64_t m_round{0};                      //!< how often it was replenished
    mutable std::optional<uint64_t> m_automatic;      //!< the stream taken while Stream is -1
    mutable bool m_restart{false};                    //!< a new stream waits for the layout's end
};

} // namespace ns3

#endif /* INHOMOG_POSITION_ALLOCATOR_H */
