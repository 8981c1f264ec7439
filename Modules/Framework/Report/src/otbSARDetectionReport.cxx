// SPDX-License-Identifier: Apache-2.0
#include "otbSARDetectionReport.h"

#include "otbSARError.h"
#include "otbSARPicture.h"

#include <iomanip>

namespace otb::sar
{
namespace
{

constexpr const char* Style =
    R"(body{font:15px/1.45 system-ui,sans-serif;color:#1c2430;background:#fff;max-width:1040px;margin:2em auto;padding:0 1em}
h1{font-size:1.5em;overflow-wrap:anywhere}h2{font-size:1.15em;margin-top:1.8em}
.figures{display:flex;flex-wrap:wrap;gap:.8em}.figures div{background:#eef2f7;border-radius:6px;padding:.6em 1.1em}.figures b{display:block;font-size:1.45em}
.warning{background:#fff4dc;border-left:4px solid #e69f00;padding:.5em .8em}
pre{background:#eef2f7;padding:.8em;white-space:pre-wrap;overflow-wrap:anywhere}
.scene{width:100%;max-height:85vh}.thresholds{max-height:50vh;image-rendering:pixelated}.key{border-left:1.4em solid;padding:0 .8em 0 .3em}
.plot{max-width:760px}.scroll{overflow-x:auto}
table{border-collapse:collapse;width:100%;font-variant-numeric:tabular-nums}th,td{text-align:right;padding:.2em .5em;border-bottom:1px solid #dde3ea;white-space:nowrap}
td img{width:72px;height:72px;image-rendering:pixelated;vertical-align:middle;margin-left:2px}tr:target{background:#fff4dc})";

std::string Element(const char* name, const std::string& text, const char* attributes = "")
{
  return Text("<", name, attributes, ">", EscapeMarkup(text), "</", name, ">");
}

std::string CellOf(const FieldValue& value)
{
  const double* number = std::get_if<double>(&value);
  return Element("td",
                 number == nullptr
                     ? std::get<std::string>(value)
                     : (std::isnan(*number) ? "" : Text(std::setprecision(std::abs(*number) < 1e4 ? 4 : 7), *number)));
}

} // namespace

DetectionReport::DetectionReport(const std::vector<AnyImage*>& images, const GroundModel& ground,
                                 std::vector<ObjectField> fields)
  : m_Ground(ground), m_Fields(std::move(fields)), m_Tail(ground.Image())
{
  std::for_each(images.begin(), images.end(), [&](AnyImage* image) { m_Quicklooks.emplace_back(*image); });
}

void DetectionReport::AddTile(const Rect& tile, const Decisions& decisions)
{
  m_Quicklooks.back().AddTile(tile, decisions.mask);
  m_Tail.AddTile(tile, decisions.score);
}

bool DetectionReport::Outranks(const Object& a, const Object& b)
{
  return std::tie(a.score, a.area, b.id) > std::tie(b.score, b.area, a.id);
}

void DetectionReport::AddObject(const Blob& blob, const std::vector<FieldValue>& values)
{
  Object object{++m_ObjectCount, blob.Score(), blob.Area(), /*measurement=*/{}, values};
  if (m_Listed.size() == ListedObjects)
  {
    if (!Outranks(object, m_Listed.front()))
    {
      return;
    }
    std::pop_heap(m_Listed.begin(), m_Listed.end(), Outranks);
    m_Listed.pop_back();
  }
  object.measurement = Measure(blob, m_Ground);
  m_Listed.push_back(std::move(object));
  std::push_heap(m_Listed.begin(), m_Listed.end(), Outranks);
}

std::string DetectionReport::Scene() const
{
  const Rect& image = m_Ground.Image();
  const Rect covered = image.Cells(m_Quicklooks.back().Step()).Pixels(m_Quicklooks.back().Step());
  const double unit = static_cast<double>(std::max(image.width, image.height)) / 1000;
  std::string html =
      Text("<h2>Scene</h2><p>", image.width, " × ", image.height,
           " pixels. Detections are red, and what was left out is blue. A circle leads to its row below.</p>",
           "<svg class='scene' role='img' aria-label='The scene' viewBox='0 0 ", image.width, " ", image.height,
           "' font-size='", 13 * unit, "'><image width='", covered.width, "' height='", covered.height, "' href='",
           m_Quicklooks.back().Overview(), "'/>");
  for (const Object& object : m_Listed)
  {
    const auto [x, y] = object.measurement.centroid;
    const Point corner = object.measurement.corners[0];
    const double radius = std::hypot(corner.x - x, corner.y - y) + 6 * unit;
    html += Text("<a href='#object", object.id, "'><circle cx='", x, "' cy='", y, "' r='", radius,
                 "' fill='transparent' stroke='#ffd400' stroke-width='", 1.5 * unit, "'/><text x='",
                 x + radius + 2 * unit, "' y='", y, "' fill='#ffd400'>", object.id, "</text></a>\n");
  }
  return html + "</svg>\n";
}

std::string DetectionReport::Tail(const Run& run) const
{
  return Text(
      "<h2>Does the false-alarm rate hold?</h2><p>",
      run.pfa
          ? Text("It does where the dots marked “Away from targets” stay in the band. Above it there are more false "
                 "alarms than asked for, or weak targets; below it, fewer. In an oversampled image the true band is "
                 "wider.</p><p>Those "
                 "dots leave out the surroundings of every score over ",
                 Fixed(m_Tail.TargetScore(), 1), ", which are ", Fixed(100 * m_Tail.ShareBesideTargets(), 1),
                 " % of the scene, and say nothing of them. See above that the objects "
                 "there are targets, and not land or rain.")
          : "This estimator has no law: its score is no probability.",
      "</p><div class='plot'>", m_Tail.ToPlot(run.pfa).ToSvg(), "</div>\n");
}

std::string DetectionReport::Thresholds(const Run& run) const
{
  const std::string range = run.thresholds != nullptr ? run.thresholds->DescribeRange() : "";
  if (run.thresholds == nullptr || range.empty())
  {
    return "";
  }
  const Rect& image = m_Ground.Image();
  const PlaneView<const float> points = run.thresholds->Points();
  const Rect covered = points.rect.Pixels(run.thresholds->Step());
  const auto shadeOf = [&](double threshold)
  { return ShadeOf((threshold - run.speckleThreshold) / (2 * ThresholdMap::BlindExcess)); };
  std::vector<Colour> colours(points.rect.Area());
  std::transform(points.data, points.data + colours.size(), colours.begin(), shadeOf);
  std::string key;
  for (int step = 0; step <= 4; ++step)
  {
    const double threshold = run.speckleThreshold + step * ThresholdMap::BlindExcess / 2;
    const Colour colour = shadeOf(threshold);
    key += Text("<span class='key' style='border-color:rgb(", +colour[0], ",", +colour[1], ",", +colour[2], ")'>",
                Fixed(threshold, 1), " dB</span> ");
  }
  return Text("<h2>Where could a target be missed?</h2><p>", range, " Speckle alone would demand ",
              Fixed(run.speckleThreshold, 1), " dB. The darker a place, the stronger a target must be there.</p><p>",
              key, "</p><svg class='scene thresholds' role='img' aria-label='The thresholds' viewBox='0 0 ",
              image.width, " ", image.height, "'><image width='", covered.width, "' height='", covered.height,
              "' href='", ToDataUrl(std::move(colours), points.rect.width), "'/></svg>\n");
}

std::string DetectionReport::Table() const
{
  std::string html =
      Text("<h2>Objects</h2><p>",
           m_Listed.size() == static_cast<std::size_t>(m_ObjectCount)
               ? Text("All ", m_ObjectCount)
               : Text("The first ", m_Listed.size(), " of ", m_ObjectCount),
           ", by score. Sizes are in ", m_Ground.KnowsMetres() ? "metres" : "pixels",
           ".</p><div class='scroll'><table><tr><th>id</th><th>image</th><th>col</th><th>row</th><th>area_px</th>");
  std::for_each(m_Fields.begin(), m_Fields.end(), [&](const ObjectField& field) { html += Element("th", field.name); });
  html += Text("<th>length</th><th>width</th><th>heading</th>", m_Ground.IsPlaced() ? "<th>lon</th><th>lat</th>" : "",
               "</tr>\n");
  for (const Object& object : m_Listed)
  {
    const Measurement& box = object.measurement;
    const auto extent =
        static_cast<Index>(3 * std::hypot(box.corners[0].x - box.centroid.x, box.corners[0].y - box.centroid.y));
    html += Text("<tr id='object", object.id, "'><td>", object.id, "</td><td>");
    for (const Quicklook& quicklook : m_Quicklooks)
    {
      html +=
          Text("<img alt='Object ", object.id, "' src='",
               quicklook.Chip(static_cast<Index>(box.centroid.x), static_cast<Index>(box.centroid.y), extent), "'>");
    }
    html += "</td>" + Element("td", Fixed(box.centroid.x - 0.5, 1)) + Element("td", Fixed(box.centroid.y - 0.5, 1)) +
            Element("td", Text(object.area));
    std::for_each(object.values.begin(), object.values.begin() + m_Fields.size(),
                  [&](const FieldValue& value) { html += CellOf(value); });
    html +=
        Element("td", Fixed(box.length, 1)) + Element("td", Fixed(box.width, 1)) + Element("td", Fixed(box.heading, 0));
    if (m_Ground.IsPlaced())
    {
      const Point place = m_Ground.ToLonLat(box.centroid);
      html += Element("td", Fixed(place.x, 5)) + Element("td", Fixed(place.y, 5));
    }
    html += "</tr>\n";
  }
  return html + "</table></div>\n";
}

std::string DetectionReport::ToHtml(const Run& run)
{
  std::sort(m_Listed.begin(), m_Listed.end(), Outranks);
  const auto figure = [](const std::string& value, const char* name)
  { return Text("<div>", Element("b", value), name, "</div>"); };
  std::string html = Text(
      "<!DOCTYPE html>\n<html lang='en'><head><meta charset='utf-8'><meta name='viewport' "
      "content='width=device-width'>",
      "<meta http-equiv='Content-Security-Policy' content=\"default-src 'none'; img-src data:; style-src "
      "'unsafe-inline'\">",
      Element("title", run.title), "<style>", Style, "</style></head><body>\n", Element("h1", run.title),
      "<div class='figures'>", figure(Text(m_ObjectCount), "objects"), figure(Text(run.detections), "pixels detected"),
      run.pfa ? figure(Text(std::setprecision(3), *run.pfa * static_cast<double>(run.tested)), "expected by chance")
              : "",
      figure(Text(run.tested), "pixels tested"), "</div>\n");
  std::for_each(run.log.warnings.begin(), run.log.warnings.end(),
                [&](const std::string& warning) { html += Element("p", warning, " class='warning'"); });
  std::string notes;
  std::for_each(run.log.notes.begin(), run.log.notes.end(), [&](const std::string& note) { notes += note + "\n"; });
  return html + Scene() + Tail(run) + Thresholds(run) + (m_Listed.empty() ? "" : Table()) + "<h2>Command</h2>" +
         Element("pre", run.command, " id='command'") + "<h2>Log</h2>" + Element("pre", notes) + "</body></html>\n";
}

} // namespace otb::sar
