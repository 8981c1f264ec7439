// SPDX-License-Identifier: Apache-2.0
#include "otbSARSentinel1Annotation.h"

#include "otbSARError.h"
#include "otbSARGroundModel.h"
#include "otbSARVirtualImage.h"
#include "otbSARXml.h"

#include <cmath>
#include <map>

namespace otb::sar
{
namespace
{

constexpr const char* ImagePath = "imageAnnotation.imageInformation";
constexpr const char* RadarPath = "generalAnnotation.productInformation";

std::vector<Xml> BurstsIn(const Xml& root)
{
  return root.Children("swathTiming.burstList", "burst");
}

std::vector<Xml> GridPointsIn(const Xml& root)
{
  return root.Children("geolocationGrid.geolocationGridPointList", "geolocationGridPoint");
}

Index RowsPerBurst(const Xml& root)
{
  return std::max(root.Count("swathTiming.linesPerBurst"), 1);
}

/** The grid names the centres of pixels. */
Point CentreOf(const Xml& point)
{
  return {point.Number("pixel") + 0.5, point.Number("line") + 0.5};
}

ZeroDopplerGrid ReadAcquisition(const Xml& root)
{
  ZeroDopplerGrid grid;
  for (const Xml& state : root.Children("generalAnnotation.orbitList", "orbit"))
  {
    const auto vectorOf = [](const Xml& parts) {
      return Vector3(std::array{parts.Number("x"), parts.Number("y"), parts.Number("z")}.data());
    };
    grid.orbit.push_back({state.Time("time"), vectorOf(state.Child("position")), vectorOf(state.Child("velocity"))});
  }
  const Xml image = root.Child(ImagePath);
  const std::vector<Xml> bursts = BurstsIn(root);
  grid.firstTime = bursts.empty() ? image.Time("productFirstLineUtcTime") : bursts[0].Time("azimuthTime");
  grid.rowInterval = image.Positive("azimuthTimeInterval");
  grid.nearRange = image.Positive("slantRangeTime") * SpeedOfLight / 2;
  grid.columns = image.Count("numberOfSamples");
  for (const Xml& record : root.Children("coordinateConversion.coordinateConversionList", "coordinateConversion"))
  {
    grid.groundToSlant.push_back(
        {record.Time("azimuthTime"), record.Number("gr0"), record.Numbers("grsrCoefficients")});
  }
  grid.columnSpacing = grid.groundToSlant.empty()
                           ? SpeedOfLight / (2 * root.Child(RadarPath).Positive("rangeSamplingRate"))
                           : image.Positive("rangePixelSpacing");
  return grid;
}

Bursts ReadBursts(const Xml& root, const ZeroDopplerGrid& grid)
{
  std::vector<Bursts::Burst> bursts;
  for (const Xml& burst : BurstsIn(root))
  {
    const auto rows = static_cast<double>(RowsPerBurst(root));
    const double row = rows * static_cast<double>(bursts.size());
    const double shift = row - (burst.Time("azimuthTime") - grid.firstTime) / grid.rowInterval;
    if (!bursts.empty() && !(std::abs(shift - bursts.back().shift) < rows))
    {
      root.Refuse("the times of its bursts do not follow each other");
    }
    bursts.push_back({row, shift});
  }
  return Bursts(bursts);
}

std::vector<Rect> ReadInvalidSamples(const Xml& root, const Rect& image)
{
  std::array<std::vector<Rect>, 2> sides;
  const auto add = [](std::vector<Rect>& side, const Rect& row)
  {
    if (!side.empty() && side.back().x == row.x && side.back().width == row.width)
    {
      ++side.back().height;
      return;
    }
    side.push_back(row);
  };
  const auto columnOf = [&](double sample)
  { return std::lround(std::clamp<double>(sample, 0, static_cast<double>(image.width))); };
  Index y = 0;
  for (const Xml& burst : BurstsIn(root))
  {
    const std::vector<double> first = burst.Numbers("firstValidSample");
    const std::vector<double> last = burst.Numbers("lastValidSample");
    if (static_cast<Index>(first.size()) != RowsPerBurst(root) || last.size() != first.size())
    {
      root.Refuse("a burst does not give the valid samples of each line");
    }
    for (std::size_t line = 0; line < first.size(); ++line, ++y)
    {
      add(sides[0], {0, y, first[line] < 0 ? image.width : columnOf(first[line]), 1});
      add(sides[1], Rect::Between(columnOf(last[line] + 1), y, image.width, y + 1));
    }
  }
  sides[0].insert(sides[0].end(), sides[1].begin(), sides[1].end());
  return sides[0];
}

/** ESA's grid takes the nearest range polynomial, and we interpolate. In mountains that differs by 10 m of range, so
 * each height is moved by as much as keeps its point in place. */
LookupGrid ReadTerrain(const Xml& root, const ZeroDopplerGrid& grid, const Bursts& bursts)
{
  constexpr double greatestGap = 30;
  std::vector<LookupGrid::Node> heights;
  for (const Xml& point : GridPointsIn(root))
  {
    Point pixel = CentreOf(point);
    pixel.y = bursts.GroundRowOf(pixel.y);
    double height = point.Number("height");
    if (point.Has("slantRangeTime") && point.Has("incidenceAngle"))
    {
      const double gap = (grid.Observe(pixel).range - point.Number("slantRangeTime") * SpeedOfLight / 2) /
                         std::cos(point.Number("incidenceAngle") * M_PI / 180);
      height -= std::abs(gap) < greatestGap ? gap : 0;
    }
    heights.push_back({pixel, height});
  }
  return LookupGrid(heights);
}

/** Nothing if the annotation has no estimate of the FM rate or the centroid. */
std::optional<TopsRamp> ReadRamp(const Xml& root, const ZeroDopplerGrid& grid, double wavelength)
{
  const std::vector<Xml> rates = root.Children("generalAnnotation.azimuthFmRateList", "azimuthFmRate");
  const std::vector<Xml> centroids = root.Children("dopplerCentroid.dcEstimateList", "dcEstimate");
  if (rates.empty() || centroids.empty() || BurstsIn(root).empty())
  {
    return std::nullopt;
  }
  constexpr std::size_t mostRecords = 1000;
  if (std::max({rates.size(), centroids.size(), BurstsIn(root).size()}) > mostRecords)
  {
    root.Refuse(Text("it has more than ", mostRecords, " bursts or Doppler estimates"));
  }
  TopsRamp ramp{{},
                RowsPerBurst(root),
                grid.rowInterval,
                2 * grid.nearRange / SpeedOfLight,
                2 * grid.columnSpacing / SpeedOfLight,
                grid.columns / 2};
  const double steering = root.Child(RadarPath).Number("azimuthSteeringRate") * M_PI / 180;
  for (const Xml& burst : BurstsIn(root))
  {
    const double middle = burst.Time("azimuthTime") + static_cast<double>(ramp.rowsPerBurst) * grid.rowInterval / 2;
    const auto nearest = [middle](const std::vector<Xml>& records)
    {
      const auto gap = [middle](const Xml& record) { return std::abs(record.Time("azimuthTime") - middle); };
      return *std::min_element(records.begin(), records.end(),
                               [&](const Xml& a, const Xml& b) { return gap(a) < gap(b); });
    };
    const Xml rate = nearest(rates);
    const Xml centroid = nearest(centroids);
    const double speed = grid.Observe({0, (middle - grid.firstTime) / grid.rowInterval}).radar.velocity.GetNorm();
    // Products from before 2016 name the coefficients one by one.
    ramp.bursts.push_back(
        {2 * speed * steering / wavelength,
         {rate.Number("t0"), rate.Has("c0") ? std::vector{rate.Number("c0"), rate.Number("c1"), rate.Number("c2")}
                                            : rate.Numbers("azimuthFmRatePolynomial")},
         {centroid.Number("t0"), centroid.Numbers("dataDcPolynomial")}});
  }
  return ramp;
}

/** A ground-range product gets the resolutions of its middle swath, on the ground. */
void ReadResolutions(const Xml& root, const ZeroDopplerGrid& grid, Product& product)
{
  const Xml image = root.Child(ImagePath);
  const double rowSpacing = image.Positive("azimuthPixelSpacing");
  product.spacings = {image.Positive("rangePixelSpacing"), rowSpacing};
  const std::vector<Xml> swaths =
      root.Children("imageAnnotation.processingInformation.swathProcParamsList", "swathProcParams");
  if (!swaths.empty())
  {
    const Xml& swath = swaths[swaths.size() / 2];
    const double slant =
        grid.groundToSlant.empty() ? 1 : std::sin(image.Positive("incidenceAngleMidSwath") * M_PI / 180);
    product.resolutions = {SpeedOfLight / (2 * swath.Positive("rangeProcessing.lookBandwidth") * slant),
                           rowSpacing / (swath.Positive("azimuthProcessing.lookBandwidth") * grid.rowInterval)};
  }
}

std::vector<double> ReadPrfs(const Xml& root)
{
  std::map<std::string, double> bySwath;
  for (const Xml& downlink : root.Children("generalAnnotation.downlinkInformationList", "downlinkInformation"))
  {
    bySwath.emplace(downlink.Words("swath"), downlink.Positive("prf"));
  }
  std::vector<double> prfs(bySwath.size());
  std::transform(bySwath.begin(), bySwath.end(), prfs.begin(), [](const auto& entry) { return entry.second; });
  return prfs;
}

/** A seam wanders by some tens of columns along the product. These are its first places. */
std::vector<double> ReadSwathSeams(const Xml& root)
{
  std::vector<double> seams;
  for (const Xml& swath : root.Children("swathMerging.swathMergeList", "swathMerge"))
  {
    if (const char* first = "swathBoundsList.swathBounds.firstRangeSample"; swath.Has(first) && swath.Number(first) > 0)
    {
      seams.push_back(swath.Number(first));
    }
  }
  std::sort(seams.begin(), seams.end());
  return seams;
}

/** Returns false if the annotation has no orbit, or one that misses its own grid. */
bool ReadGeometry(const Xml& root, Product& product)
{
  Georeferencing& georeferencing = product.image.georeferencing;
  if (!root.Has("generalAnnotation.orbitList.orbit"))
  {
    return false;
  }
  const ZeroDopplerGrid grid = ReadAcquisition(root);
  if (!grid.IsComplete())
  {
    return false;
  }
  georeferencing.bursts = ReadBursts(root, grid);
  const SensorGeometry geometry = grid.Geometry(ReadTerrain(root, grid, georeferencing.bursts));
  product.wavelength = SpeedOfLight / root.Child(RadarPath).Positive("radarFrequency");
  product.prfs = ReadPrfs(root);
  product.swathSeams = ReadSwathSeams(root);
  ReadResolutions(root, grid, product);
  if (const std::optional<TopsRamp> ramp = ReadRamp(root, grid, *product.wavelength))
  {
    product.ramps.push_back(*ramp);
  }
  if (!MeetsControlPoints(geometry, georeferencing.bursts, georeferencing.controlPoints))
  {
    return false;
  }
  product.acquisition = grid;
  georeferencing.geometry = std::make_shared<SensorGeometry>(geometry);
  return true;
}

} // namespace

void ReadSentinel1Annotation(const std::string& file, Product& product)
{
  const Xml root = Xml::Read(file, "product");
  const Rect pixels = WholeDataset(*product.image.dataset);
  const Xml image = root.Child(ImagePath);
  std::vector<std::string>& warnings = product.image.findings.warnings;
  const auto warn = [&](const std::string& text)
  {
    if (std::count(warnings.begin(), warnings.end(), text) == 0)
    {
      warnings.push_back(text);
    }
  };
  if (const Rect size{0, 0, image.Count("numberOfSamples"), image.Count("numberOfLines")}; !(size == pixels))
  {
    warn(Text("The annotation is for ", size.width, " x ", size.height, " pixels, and the measurement has ",
              pixels.width, " x ", pixels.height,
              ". Places are right only if both start at the same pixel. Keep a crop outside the product."));
  }
  Georeferencing& georeferencing = product.image.georeferencing = {};
  georeferencing.azimuth = Axis::Rows;
  georeferencing.controlPointCrs = ToWkt(OGRSpatialReference::GetWGS84SRS());
  for (const Xml& point : GridPointsIn(root))
  {
    georeferencing.controlPoints.push_back(
        {CentreOf(point), {point.Number("longitude"), point.Number("latitude")}, point.Number("height")});
  }
  product.invalidSamples = ReadInvalidSamples(root, pixels);
  if (!ReadGeometry(root, product))
  {
    warn(Text("The annotation ", file,
              " has no orbit that agrees with its grid of places. The grid alone is used, so "
              "ships may be placed 100 m off."));
  }
}

Product OpenAnnotation(const std::string& file)
{
  GDALAllRegister();
  const Xml root = Xml::Read(file, "product");
  const Xml image = root.Child(ImagePath);
  const std::string type = root.Words("adsHeader.productType");
  Product product;
  product.name = "Sentinel-1 " + type;
  product.image = VirtualImage({0, 0, image.Count("numberOfSamples"), image.Count("numberOfLines")},
                               {{root.Words("adsHeader.polarisation"), type == "SLC" ? GDT_CInt16 : GDT_UInt16, {}}});
  product.image.files = {file};
  ReadSentinel1Annotation(file, product);
  const std::filesystem::path path(file);
  product.readCalibration = [path](int /*band*/) {
    return ReadSentinel1Calibration(path.parent_path() / "calibration" / ("calibration-" + path.filename().string()));
  };
  return product;
}

LookupGrid ReadSentinel1Calibration(const std::string& file)
{
  const Xml root = Xml::Read(file, "calibration");
  std::vector<LookupGrid::Node> nodes;
  for (const Xml& vector : root.Children("calibrationVectorList", "calibrationVector"))
  {
    const double row = vector.Number("line") + 0.5;
    const std::vector<double> columns = vector.Numbers("pixel");
    const std::vector<double> values = vector.Numbers("sigmaNought");
    if (values.size() != columns.size() || !(*std::min_element(values.begin(), values.end()) > 0))
    {
      root.Refuse("a vector does not give a positive sigmaNought for each pixel");
    }
    for (std::size_t index = 0; index < values.size(); ++index)
    {
      nodes.push_back({{columns[index] + 0.5, row}, values[index]});
    }
  }
  if (nodes.empty())
  {
    root.Refuse("it has no calibration vector");
  }
  return LookupGrid(nodes);
}

} // namespace otb::sar
