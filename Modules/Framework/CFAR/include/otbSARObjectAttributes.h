// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARObjectAttributes_h
#define otbSARObjectAttributes_h

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace otb::sar
{

/** What a detector knows of some detected pixels, in a form that does not depend on the order they are joined in. */
class ObjectAttributes
{
public:
  static constexpr std::size_t TermCount = 5;
  static constexpr int KindCount = 2;

  ObjectAttributes() = default;

  /** The attributes of one pixel. The terms are summed to 2^-40, and are limited to 2^50. Of `value`, the range is
   * kept. */
  explicit ObjectAttributes(float amplitude, const std::array<double, TermCount>& terms = {}, float value = 0,
                            int kind = 0)
    : m_Kind(kind), m_Peak(amplitude), m_Least(value), m_Greatest(value)
  {
    std::transform(terms.begin(), terms.end(), m_Sums.begin(),
                   [](double term)
                   { return std::isnan(term) ? 0 : static_cast<Fixed>(std::clamp(term, -0x1p50, 0x1p50) * 0x1p40); });
  }

  /** The attributes of one pixel that has a kind, and neither terms nor a value. */
  static ObjectAttributes OfKind(int kind, float amplitude = 0)
  {
    return ObjectAttributes(amplitude, /*terms=*/{}, /*value=*/0, kind);
  }

  void Add(const ObjectAttributes& other)
  {
    m_Peak = std::max(m_Peak, other.m_Peak);
    m_Least = std::min(m_Least, other.m_Least);
    m_Greatest = std::max(m_Greatest, other.m_Greatest);
    for (std::size_t term = 0; term < TermCount; ++term)
    {
      m_Sums[term] += other.m_Sums[term];
    }
  }

  /** Pixels of different kinds never form one object. */
  int Kind() const
  {
    return m_Kind;
  }
  float Peak() const
  {
    return m_Peak;
  }
  float Least() const
  {
    return m_Least;
  }
  float Greatest() const
  {
    return m_Greatest;
  }
  double Sum(std::size_t term) const
  {
    return static_cast<double>(m_Sums[term]) * 0x1p-40;
  }

private:
  __extension__ using Fixed = __int128;

  std::array<Fixed, TermCount> m_Sums{};
  int m_Kind = 0;
  float m_Peak = 0;
  float m_Least = 0;
  float m_Greatest = 0;
};

} // namespace otb::sar

#endif
