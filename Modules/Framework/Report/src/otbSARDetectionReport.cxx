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
.chip{display:inline-block;position:relative;vertical-align:middle;margin-left:2px}.chip img,.chip svg{display:block;width:72px;height:72px;image-rendering:pixelated}
.chip svg{position:absolute;top:0;left:0;filter:drop-shadow(0 0 1px #000) drop-shadow(0 0 0 #000)}.chip polygon{fill:none;vector-effect:non-scaling-stroke}.chip:hover svg{display:none}tr:target{background:#fff4dc})";

} // namespace

std::string Element(const char* name, const std::string& text, const char* attributes)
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

DetectionReport::DetectionReport(const std::vector<AnyImage*>& images, const GroundModel& ground,
                                 std::vector<ObjectField> fields)
  : m_Ground(ground),
    m_Tail(ground.Image()),
    m_Objects{std::move(fields), "Objects", "object", "#ffd400"},
    m_Rejected{{}, "Set aside", "rejected", "#4fd1ff"}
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

bool DetectionReport::Listing::HasRoomFor(const Object& object) const
{
  return listed.size() < ListedObjects || Outranks(object, listed.front());
}

void DetectionReport::Listing::Add(const Object& object)
{
  ++count;
  if (!HasRoomFor(object))
  {
    return;
  }
  if (listed.size() == ListedObjects)
  {
    std::pop_heap(listed.begin(), listed.end(), Outranks);
    listed.pop_back();
  }
  listed.push_back(object);
  std::push_heap(listed.begin(), listed.end(), Outranks);
}

void DetectionReport::AddObject(const Blob& blob, const std::vector<FieldValue>& values)
{
  Object object{m_Objects.count + 1, blob.Score(), blob.Area(), /*measurement=*/{}, values};
  if (m_Objects.HasRoomFor(object))
  {
    object.measurement = Measure(blob, m_Ground);
  }
  m_Objects.Add(object);
}

void DetectionReport::AddObject(const Object& object)
{
  m_Objects.Add(object);
}

void DetectionReport::ShowScreening(std::vector<ObjectField> rejectedFields, Quicklook::Land land)
{
  m_Rejected.fields = std::move(rejectedFields);
  m_Land = std::move(land);
}

void DetectionReport::AddRejected(const Object& object)
{
  m_Rejected.Add(object);
}

std::string DetectionReport::Scene() const
{
  const Rect& image = m_Ground.Image();
  const Rect covered = image.Cells(m_Quicklooks.back().Step()).Pixels(m_Quicklooks.back().Step());
  const double unit = static_cast<double>(std::max(image.width, image.height)) / 1000;
  std::string html =
      Text("<h2>Scene</h2><p>", image.width, " × ", image.height,
           " pixels. Detections are red, and what was left out is blue. ", m_Land ? "Land is brown. " : "",
           m_Rejected.count > 0 ? "What was set aside has a light blue circle. " : "",
           "A circle leads to its row below.</p>", "<svg class='scene' role='img' aria-label='The scene' viewBox='0 0 ",
           image.width, " ", image.height, "' font-size='", 13 * unit, "'><image width='", covered.width, "' height='",
           covered.height, "' href='", m_Quicklooks.back().Overview(m_Land), "'/>");
  for (const Listing* listing : {&m_Rejected, &m_Objects})
  {
    for (const Object& object : listing->listed)
    {
      const auto [x, y] = object.measurement.centroid;
      const Point corner = object.measurement.corners[0];
      const double radius = std::hypot(corner.x - x, corner.y - y) + 6 * unit;
      html += Text("<a href='#", listing->anchor, object.id, "'><circle cx='", x, "' cy='", y, "' r='", radius,
                   "' fill='transparent' stroke='", listing->colour, "' stroke-width='", 1.5 * unit, "'/><text x='",
                   x + radius + 2 * unit, "' y='", y, "' fill='", listing->colour, "'>", object.id, "</text></a>\n");
    }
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

std::string DetectionReport::Chips(const Object& object, const char* colour) const
{
  const Measurement& box = object.measurement;
  const Rect chip = Quicklook::ChipAround(
      static_cast<Index>(box.centroid.x), static_cast<Index>(box.centroid.y),
      static_cast<Index>(3 * std::hypot(box.corners[0].x - box.centroid.x, box.corners[0].y - box.centroid.y)));
  std::string corners;
  for (const Point corner : box.corners)
  {
    corners +=
        Fixed(corner.x - static_cast<double>(chip.x), 1) + "," + Fixed(corner.y - static_cast<double>(chip.y), 1) + " ";
  }
  std::string html;
  for (const Quicklook& quicklook : m_Quicklooks)
  {
    html += Text("<span class='chip'><img alt='Object ", object.id, "' src='", quicklook.Chip(chip),
                 "'><svg aria-hidden='true' viewBox='0 0 ", chip.width, " ", chip.height, "'><polygon stroke='", colour,
                 "' points='", corners, "'/></svg></span>");
  }
  return html;
}

std::string DetectionReport::Table(const Listing& listing) const
{
  if (listing.listed.empty())
  {
    return "";
  }
  std::string html =
      Text("<h2>", listing.title, "</h2><p>",
           listing.listed.size() == static_cast<std::size_t>(listing.count)
               ? Text("All ", listing.count)
               : Text("The first ", listing.listed.size(), " of ", listing.count),
           ", by score. Sizes are in ", m_Ground.KnowsMetres() ? "metres" : "pixels",
           ".</p><div class='scroll'><table><tr><th>id</th><th>image</th><th>col</th><th>row</th><th>area_px</th>");
  std::vector<std::size_t> columns;
  for (std::size_t field = 0; field < listing.fields.size(); ++field)
  {
    if (std::any_of(listing.listed.begin(), listing.listed.end(),
                    [&](const Object& object) { return CellOf(object.values[field]) != CellOf(""); }))
    {
      columns.push_back(field);
      html += Element("th", listing.fields[field].name);
    }
  }
  html += Text("<th>length</th><th>width</th><th>heading</th>", m_Ground.IsPlaced() ? "<th>lon</th><th>lat</th>" : "",
               "</tr>\n");
  for (const Object& object : listing.listed)
  {
    const Measurement& box = object.measurement;
    html +=
        Text("<tr id='", listing.anchor, object.id, "'><td>", object.id, "</td><td>", Chips(object, listing.colour));
    html += "</td>" + Element("td", Fixed(box.centroid.x - 0.5, 1)) + Element("td", Fixed(box.centroid.y - 0.5, 1)) +
            Element("td", Text(object.area));
    std::for_each(columns.begin(), columns.end(), [&](std::size_t field) { html += CellOf(object.values[field]); });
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
  return Page(run, {{m_Objects.count, "objects"}}, run.preface + Section(run));
}

std::string DetectionReport::Section(const Run& run)
{
  for (Listing* listing : {&m_Objects, &m_Rejected})
  {
    std::sort(listing->listed.begin(), listing->listed.end(), Outranks);
  }
  return Scene() + Tail(run) + Thresholds(run) + Table(m_Objects) + Table(m_Rejected);
}

std::string DetectionReport::Page(const Run& run, const std::vector<std::pair<Index, const char*>>& counts,
                                  const std::string& sections)
{
  const auto figure = [](const std::string& value, const char* name)
  { return Text("<div>", Element("b", value), name, "</div>"); };
  std::string objects;
  std::for_each(counts.begin(), counts.end(),
                [&](const auto& count) { objects += figure(Text(count.first), count.second); });
  if (run.counts.tested > 0)
  {
    objects += Text(figure(Text(run.counts.detections), "pixels detected"),
                    run.pfa ? figure(Text(std::setprecision(3), *run.pfa * static_cast<double>(run.counts.tested)),
                                     "expected by chance")
                            : "",
                    figure(Text(run.counts.tested), "pixels tested"));
  }
  std::string html =
      Text("<!DOCTYPE html>\n<html lang='en'><head><meta charset='utf-8'><meta name='viewport' "
           "content='width=device-width'>",
           "<meta http-equiv='Content-Security-Policy' content=\"default-src 'none'; img-src data:; style-src "
           "'unsafe-inline'\">",
           Element("title", run.title), "<style>", Style, "</style></head><body>\n", Element("h1", run.title),
           "<div class='figures'>", objects, "</div>\n");
  std::for_each(run.log.warnings.begin(), run.log.warnings.end(),
                [&](const std::string& warning) { html += Element("p", warning, " class='warning'"); });
  std::string notes;
  std::for_each(run.log.notes.begin(), run.log.notes.end(), [&](const std::string& note) { notes += note + "\n"; });
  return html + sections + "<h2>Command</h2>" + Element("pre", run.command, " id='command'") + "<h2>Log</h2>" +
         Element("pre", notes) + "</body></html>\n";
}

} // namespace otb::sar
