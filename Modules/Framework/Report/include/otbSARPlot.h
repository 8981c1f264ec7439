// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARPlot_h
#define otbSARPlot_h

#include <array>
#include <string>
#include <vector>

namespace otb::sar
{

/** Text as it must stand in XML or HTML, in an element or an attribute. */
std::string EscapeMarkup(const std::string& text);

/** Curves on two axes, as SVG. Points that are not finite, or not positive on a logarithmic axis, break a curve. */
struct Plot
{
  struct Axis
  {
    std::string label;
    double lowest = 0;
    double highest = 1;
    bool isLogarithmic = false;
  };
  struct Curve
  {
    std::string name;
    std::vector<std::array<double, 2>> points;
    bool isDots = false;
  };

  std::string title;
  Axis across;
  Axis up;
  std::vector<Curve> curves;

  /** An element that is a whole file too. */
  std::string ToSvg() const;
};

} // namespace otb::sar

#endif
