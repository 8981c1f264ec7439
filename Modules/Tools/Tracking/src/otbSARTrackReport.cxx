// SPDX-License-Identifier: Apache-2.0
#include "otbSARTrackReport.h"

#include "otbSARDetectionReport.h"
#include "otbSARError.h"
#include "otbSARPicture.h"
#include "otbSARQuantile.h"

#include <opencv2/imgproc.hpp>

#include <numeric>

namespace otb::sar
{
namespace
{

constexpr Index MostPlayedFrames = 50;
constexpr std::size_t MostShownTracks = 300;
constexpr double PictureSide = 720;
constexpr double SecondsPerPicture = 0.16;

const char* ColourOf(std::size_t track)
{
  constexpr std::array colours{"#ffd400", "#4fd1ff", "#ff7ab6", "#7dff8a", "#ff9d3b", "#c9a0ff"};
  return colours.at(track % colours.size());
}

std::string PictureOf(const cv::Mat1f& amplitudes)
{
  const double scale = std::min(PictureSide / std::max(amplitudes.cols, amplitudes.rows), 1.0);
  cv::Mat1f small;
  cv::resize(amplitudes, small,
             {std::max(cvRound(scale * amplitudes.cols), 1), std::max(cvRound(scale * amplitudes.rows), 1)}, 0, 0,
             cv::INTER_AREA);
  // The median is mid-grey, which leaves room for both shadows and echoes.
  const float typical = std::fmax(MedianOf(small), 1e-30F);
  std::vector<Colour> colours(small.total());
  std::transform(small.begin(), small.end(), colours.begin(),
                 [&](float value)
                 {
                   if (std::isnan(value))
                   {
                     return LeftOutColour;
                   }
                   const auto grey = cv::saturate_cast<std::uint8_t>(115 * std::min(value / typical, 3.0F));
                   return Colour{grey, grey, grey};
                 });
  return Text("<image width='", amplitudes.cols, "' height='", amplitudes.rows, "' preserveAspectRatio='none' href='",
              ToDataUrl(std::move(colours), small.cols, PictureFormat::Jpeg), "'/>");
}

/** Draws on a picture of a frame. */
class Canvas
{
public:
  explicit Canvas(cv::Size size) : m_Size(size), m_Unit(std::max(size.width, size.height) / 700.0)
  {
  }

  std::string Open(const char* label) const
  {
    return Text("<svg class='scene' role='img' aria-label='", label, "' viewBox='0 0 ", m_Size.width, " ",
                m_Size.height, "' font-size='", 12 * m_Unit, "' stroke-width='", 1.5 * m_Unit, "'>");
  }

  std::string Mark(std::size_t track, cv::Point2d place) const
  {
    const auto [x, y] = OnImage(place);
    return Text("<circle cx='", Fixed(x, 1), "' cy='", Fixed(y, 1), "' r='", 9 * m_Unit, "' fill='none' stroke='",
                ColourOf(track), "'/><text x='", Fixed(x + 11 * m_Unit, 1), "' y='", Fixed(y, 1), "' fill='",
                ColourOf(track), "'>", track + 1, "</text>");
  }

  std::string Caption(Index frame) const
  {
    return Text("<text x='", 8 * m_Unit, "' y='", 18 * m_Unit,
                "' fill='#fff' stroke='#000' paint-order='stroke'>Frame ", frame + 1, "</text>");
  }

private:
  cv::Size m_Size;
  double m_Unit;
};

std::string Overview(const std::vector<Track>& tracks, const std::vector<std::size_t>& shown,
                     const AlignedFrames& frames)
{
  Index first = 0;
  while (!frames.PlacementOf(first))
  {
    ++first;
  }
  const Canvas canvas(frames.Size());
  std::string svg = canvas.Open("The tracks") + PictureOf(frames.Registered(first));
  for (const std::size_t track : shown)
  {
    svg += Text("<a href='#track", track + 1, "'><polyline fill='none' stroke='", ColourOf(track), "' points='");
    const std::vector<cv::Point2d> points = tracks[track].Waypoints();
    std::for_each(points.begin(), points.end(),
                  [&](cv::Point2d place)
                  { svg += Fixed(OnImage(place).x, 1) + "," + Fixed(OnImage(place).y, 1) + " "; });
    svg += "'/>" + canvas.Mark(track, points.back()) + "</a>\n";
  }
  return svg + "</svg>\n";
}

std::string Player(const std::vector<Track>& tracks, const std::vector<std::size_t>& shown, const AlignedFrames& frames)
{
  const Index count = std::min(frames.Count(), MostPlayedFrames);
  const double seconds = SecondsPerPicture * static_cast<double>(count);
  const Canvas canvas(frames.Size());
  // Each picture shows a little longer than its turn, under the next one, so that rounding leaves no blank between
  // them.
  std::string html = Text(
      "<h2>Frames</h2><p>", count, " of ", frames.Count(), " frames.</p><style>@keyframes turn{0%{visibility:visible}",
      150 / static_cast<double>(count), "%,100%{visibility:hidden}}.frame{visibility:hidden;animation:turn ", seconds,
      "s step-end infinite}.frame:first-child{visibility:visible;animation:none}#pause:checked~svg "
      ".frame{animation-play-state:paused}</style>",
      "<input type='checkbox' id='pause'><label for='pause'> Pause</label>", canvas.Open("The frames, played"));
  for (Index index = 0; index < count; ++index)
  {
    const Index frame = index * (frames.Count() - 1) / (count - 1);
    html += Text("<g class='frame' style='animation-delay:", SecondsPerPicture * static_cast<double>(index), "s'>",
                 PictureOf(frames.Stored(frame)), canvas.Caption(frame));
    for (const std::size_t track : shown)
    {
      if (const std::vector<Fix>& fixes = tracks[track].fixes;
          frames.PlacementOf(frame) && frame >= fixes.front().frame && frame <= fixes.back().frame)
      {
        html += canvas.Mark(track, Mapped(frames.ToStored(frame), fixes[frame - fixes.front().frame].place));
      }
    }
    html += "</g>\n";
  }
  return html + "</svg>\n";
}

} // namespace

std::string TrackSection(const std::vector<Track>& tracks, const AlignedFrames& frames, const TrackFields& fields)
{
  std::vector<std::size_t> shown(tracks.size());
  std::iota(shown.begin(), shown.end(), 0);
  std::stable_sort(shown.begin(), shown.end(),
                   [&](std::size_t a, std::size_t b) { return tracks[a].fixes.size() > tracks[b].fixes.size(); });
  shown.resize(std::min(shown.size(), MostShownTracks));
  std::sort(shown.begin(), shown.end());
  std::string table;
  for (const ObjectField& field : TrackFields::Fields())
  {
    table += Element("th", field.name);
  }
  for (const std::size_t track : shown)
  {
    table += Text("</tr>\n<tr id='track", track + 1, "'>");
    for (const FieldValue& value : fields.ValuesOf(static_cast<Index>(track) + 1, tracks[track]))
    {
      table += CellOf(value);
    }
  }
  return Text("<h2>Tracks</h2><p>",
              shown.size() == tracks.size() ? Text("All ", tracks.size())
                                            : Text("The ", shown.size(), " longest of ", tracks.size()),
              ", on the first frame. A circle marks where each ends.</p>", Overview(tracks, shown, frames),
              Player(tracks, shown, frames), "<div class='scroll'><table><tr>", table, "</tr></table></div>\n");
}

} // namespace otb::sar
