// SPDX-License-Identifier: Apache-2.0
#include "otbSARPlot.h"

#include "otbSARError.h"

#include <algorithm>
#include <cmath>

namespace otb::sar
{
namespace
{

constexpr int Left = 70;
constexpr int Top = 40;
constexpr int Width = 500;
constexpr int Height = 320;
// Okabe and Ito's, which the colour-blind tell apart.
constexpr std::array Colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#999999", "#000000"};
constexpr std::array Dashes{"none", "7 3", "2 3"};

/** From 0 to 1 along the axis. */
double Along(const Plot::Axis& axis, double value)
{
  return axis.isLogarithmic ? std::log(value / axis.lowest) / std::log(axis.highest / axis.lowest)
                            : (value - axis.lowest) / std::max(axis.highest - axis.lowest, 1e-300);
}

std::vector<double> Ticks(const Plot::Axis& axis)
{
  const auto scaled = [&](double value) { return axis.isLogarithmic ? std::log10(value) : value; };
  const double rough = std::max((scaled(axis.highest) - scaled(axis.lowest)) / 8,
                                axis.isLogarithmic ? 1 : 1e-6 * std::abs(axis.highest) + 1e-30);
  const double decade = std::pow(10, std::floor(std::log10(rough)));
  const double step = decade * (rough > 5 * decade ? 10 : (rough > 2 * decade ? 5 : (rough > decade ? 2 : 1)));
  std::vector<double> ticks;
  for (auto count = std::llround(std::ceil(scaled(axis.lowest) / step - 1e-9));
       count * step <= scaled(axis.highest) + 1e-9 * step; ++count)
  {
    ticks.push_back(axis.isLogarithmic ? std::pow(10, count * step) : count * step);
  }
  return ticks;
}

std::string Label(double x, double y, const std::string& text, const char* anchor, const std::string& more = "")
{
  return Text("<text x='", x, "' y='", y, "' text-anchor='", anchor, "'", more, ">", EscapeMarkup(text), "</text>\n");
}

std::string PathOf(const Plot& plot, const Plot::Curve& curve)
{
  std::string path;
  bool joins = false;
  for (const auto& [x, y] : curve.points)
  {
    const double column = Width * Along(plot.across, x);
    const double row = Height * (1 - Along(plot.up, y));
    const bool isDrawn = std::abs(column) + std::abs(row) < 1e5;
    if (isDrawn)
    {
      path += Text(joins ? "L" : "M", std::round(10 * column) / 10, " ", std::round(10 * row) / 10,
                   curve.isDots ? "h0" : "");
    }
    joins = isDrawn && !curve.isDots;
  }
  return path;
}

} // namespace

std::string EscapeMarkup(const std::string& text)
{
  std::string escaped;
  for (const char letter : text)
  {
    const bool isSpecial = std::string_view("<>&\"'").find(letter) != std::string_view::npos;
    escaped += isSpecial ? Text("&#", int{letter}, ";")
                         : std::string(1, letter >= 0 && letter < ' ' && letter != '\n' ? ' ' : letter);
  }
  return escaped;
}

std::string Plot::ToSvg() const
{
  std::string svg =
      "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 760 410' font-family='sans-serif' font-size='13'>\n"
      "<rect width='760' height='410' fill='white'/>\n" +
      Label(Left, 24, title, "start", " font-weight='bold'");
  for (const double tick : Ticks(across))
  {
    const double x = Left + Width * Along(across, tick);
    svg += Text("<path d='M", x, " ", Top, "v", Height, "' stroke='#ddd'/>") +
           Label(x, Top + Height + 18, Text(tick), "middle");
  }
  for (const double tick : Ticks(up))
  {
    const double y = Top + Height * (1 - Along(up, tick));
    svg +=
        Text("<path d='M", Left, " ", y, "h", Width, "' stroke='#ddd'/>") + Label(Left - 6, y + 4, Text(tick), "end");
  }
  svg += Label(Left + Width / 2.0, Top + Height + 40, across.label, "middle") +
         Label(-Top - Height / 2.0, 16, up.label, "middle", " transform='rotate(-90)'");
  for (std::size_t index = 0; index < curves.size(); ++index)
  {
    const Curve& curve = curves[index];
    const std::string style =
        Text("' fill='none' stroke='", Colours[index % Colours.size()],
             curve.isDots ? "' stroke-width='5' stroke-linecap='round"
                          : Text("' stroke-width='2' stroke-dasharray='", Dashes[index % Dashes.size()]),
             "'/>");
    // The inner element clips the curve to the axes.
    svg += Text("<svg x='", Left, "' y='", Top - 2, "' width='", Width, "' height='", Height + 4, "' viewBox='0 -2 ",
                Width, " ", Height + 4, "'><path d='", PathOf(*this, curve), style, "</svg>\n");
    const double y = Top + 10 + 20.0 * static_cast<double>(index);
    svg += Text("<path d='M", Left + Width + 12, " ", y, curve.isDots ? "m12 0h0" : "h24", style) +
           Label(Left + Width + 42, y + 4, curve.name, "start");
  }
  return svg + "</svg>\n";
}

} // namespace otb::sar
