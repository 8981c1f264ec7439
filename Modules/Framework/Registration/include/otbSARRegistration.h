// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARRegistration_h
#define otbSARRegistration_h

#include "otbSARPlane.h"

#include <cmath>

#include <string>

#include <optional>
#include <vector>

namespace otb::sar
{

/** Measures how far one image is shifted against another, from the correlation of their logarithms in some patches. */
class Registration
{
public:
  static constexpr Index PatchSide = 128;
  static constexpr Index Reach = 48;

  /** Where a feature of the first image lies in the second, less where it lies in the first. In pixels. */
  struct Shift
  {
    double columns = 0;
    double rows = 0;
    /** About how far chance moves it. That is more for a broad peak. */
    double error = 0;

    double Length() const
    {
      return std::hypot(columns, rows);
    }
    std::string Describe() const;
  };

  /** Takes amplitudes, of which NaN and zero are left out, in a rectangle of up to PatchSide. Of views with several
   * components, it takes the first. */
  void Add(const PlaneView<const float>& first, const PlaneView<const float>& second, const Rect& patch);

  /** Takes in the patches of another. */
  void Merge(const Registration& other);

  /** The shift that most of the image has: the peak of all patches together, in which their errors cancel, or else as
   * Result. */
  std::optional<Shift> Typical() const;

  /** The median one of the patches that show a clear match, or else that of all together. Nothing if there is none. */
  std::optional<Shift> Result() const;

private:
  std::vector<Shift> m_Shifts;
  std::vector<double> m_Pooled = std::vector<double>(PatchSide * PatchSide);
};

} // namespace otb::sar

#endif
