// SPDX-License-Identifier: Apache-2.0
//
// The plan: lay the truth and the detections on one plane, that of the image or else one that touches the Earth at the
// truth. Objects are then matched in the order of their scores, and each score gives a row of the curve. A score raster
// is cut into objects at each of several thresholds, and each threshold has a matching of its own.
#include "otbSARScorecard.h"

#include "otbSARError.h"
#include "otbSARMatching.h"
#include "otbSARRasterObjects.h"
#include "otbSARRepeatedObjects.h"
#include "otbSARScoreTable.h"
#include "otbSARScoringPlane.h"

namespace otb::sar
{
namespace
{

constexpr double Unknown = std::numeric_limits<double>::quiet_NaN();

/** Null unless the file is a raster. GDAL would take a table of numbers for one. */
std::shared_ptr<GDALDataset> OpenRaster(const std::string& path)
{
  std::shared_ptr<GDALDataset> dataset = TryOpen(path, GDAL_OF_RASTER);
  return dataset && dataset->GetRasterCount() > 0 && !EQUAL(dataset->GetDriverName(), "XYZ") ? dataset : nullptr;
}

Scorecard::Row RowOf(const Matching& matching, const Shapes& truth, double score, double area)
{
  Scorecard::Row row{};
  row.score = score;
  row.targets = static_cast<Index>(truth.shapes.size());
  row.hits = matching.Hits();
  row.falseObjects = matching.Detections() - matching.Hits();
  row.area = area;
  return row;
}

} // namespace

Scorecard::Scorecard(Settings settings) : m_Settings(std::move(settings))
{
  const std::shared_ptr<GDALDataset> raster = OpenRaster(m_Settings.detections);
  if (const auto grid = m_Settings.ground ? nullptr : (raster ? raster : OpenRaster(m_Settings.truth)))
  {
    m_Settings.ground = GroundOf(*grid, m_Settings.pixelSize);
  }
  if (const std::optional<GroundModel>& ground = m_Settings.ground; ground && ground->KnowsMetres())
  {
    m_Axes = ground->AxesAt(
        {static_cast<double>(ground->Image().width) / 2, static_cast<double>(ground->Image().height) / 2});
  }
  else if (m_Settings.pixelSize)
  {
    m_Axes = {{m_Settings.pixelSize->x, 0}, {0, m_Settings.pixelSize->y}};
  }
  if (raster)
  {
    ScoreRaster(raster);
  }
  else
  {
    ScoreObjects();
  }
}

Shapes Scorecard::ReadTruth(bool prefersPixels)
{
  Shapes truth;
  if (const std::shared_ptr<GDALDataset> raster = OpenRaster(m_Settings.truth))
  {
    if (m_Settings.selection)
    {
      throw Error("A truth raster has no fields, so -select cannot apply to it. Leave it out.");
    }
    const auto add = [&](std::size_t /*threshold*/, const Blob& blob)
    {
      std::vector<Point> corners;
      for (const auto& [x, y] : blob.Outline())
      {
        for (int corner = 0; corner < 4; ++corner)
        {
          corners.push_back({static_cast<double>(x + corner % 2), static_cast<double>(y + (corner >> 1))});
        }
      }
      truth.shapes.push_back({PolygonOf(corners)});
    };
    FindRasterObjects(raster, {std::numeric_limits<float>::min()}, 0, add, m_Settings.progress);
    truth.files = FilesOf(*raster);
    truth.space = Shapes::Space::Pixels;
    truth.Move(OntoImage(*raster, *m_Settings.ground));
  }
  else
  {
    truth = Shapes::Read(m_Settings.truth, m_Settings.selection, false, prefersPixels);
  }
  m_Files.insert(m_Files.end(), truth.files.begin(), truth.files.end());
  if (truth.shapes.empty())
  {
    m_Findings.warnings.emplace_back(m_Settings.selection
                                         ? "No target has the value of -select, so every detection is false."
                                         : "The truth has no target, so every detection is false.");
  }
  return truth;
}

double Scorecard::Tolerance(bool isInMetres) const
{
  if (isInMetres && m_Settings.tolerance && !m_Settings.toleranceIsMetres)
  {
    throw Error("A tolerance in pixels needs the image. Give it as -image, or the tolerance in metres, as in 30m.");
  }
  return m_Settings.tolerance.value_or(isInMetres ? 30 : 3);
}

double Scorecard::AreaOf(Index pixels) const
{
  return m_Settings.area.value_or(m_Axes && pixels > 0 ? 1e-6 * static_cast<double>(pixels) * std::abs(m_Axes->Area())
                                                       : Unknown);
}

bool Scorecard::PairFrames(const Shapes& truth, Shapes& found)
{
  if (!found.HasFrames() || truth.shapes.empty())
  {
    return false;
  }
  if (!truth.HasFrames())
  {
    m_Findings.warnings.emplace_back(
        "The detections have frames and the truth has none, so a target is hit in any frame, "
        "and only once. Give each target the field frame.");
    return false;
  }
  m_Findings.notes.emplace_back("A detection hits only a target of its own frame.");
  if (const auto& selection = m_Settings.selection;
      selection && (EQUAL(selection->field.c_str(), "frame") || EQUAL(selection->field.c_str(), "band")))
  {
    const auto isOfOther = [&](const Shapes::Shape& shape) { return shape.frame != truth.shapes[0].frame; };
    found.shapes.erase(std::remove_if(found.shapes.begin(), found.shapes.end(), isOfOther), found.shapes.end());
  }
  return true;
}

void Scorecard::ScoreObjects()
{
  const std::optional<GroundModel>& ground = m_Settings.ground;
  const bool wantsPixels = !ground && m_Settings.tolerance && !m_Settings.toleranceIsMetres;
  Shapes truth = ReadTruth(ground ? !ground->IsPlaced() : wantsPixels);
  // A frame's own pixels need not be those of the image.
  const bool isInFrames = truth.HasFrames() && truth.space == Shapes::Space::Pixels;
  Shapes found = Shapes::Read(m_Settings.detections, std::nullopt, true,
                              isInFrames || (ground ? !ground->IsPlaced() : truth.crs.empty()));
  const bool byFrame = PairFrames(truth, found);
  m_Files.insert(m_Files.end(), found.files.begin(), found.files.end());
  if (m_Settings.leastScore && !found.hasScores)
  {
    throw Error("The objects have no field score, so -pfa cannot choose among them. Leave it out.");
  }
  if (m_Settings.leastArea > 1)
  {
    throw Error("-minarea is for rasters. Give it to the detector, or leave it out.");
  }
  if (!ground && truth.space == Shapes::Space::Map && truth.crs.empty() &&
      EQUAL(CPLGetExtension(m_Settings.truth.c_str()), "csv") && !truth.shapes.empty() &&
      truth.shapes[0].geometry->getDimension() == 0)
  {
    throw Error("The truth's x and y are map coordinates of the image. Give it as -image or, if they are pixels, name "
                "them col and row.");
  }
  if (ground && !m_Settings.area)
  {
    m_Findings.notes.emplace_back(
        "The area is that of the whole image. If a part was masked, give -area, or score the detector's -out.");
  }
  std::optional<Point> anchor;
  if (!ground && !truth.crs.empty() && !found.crs.empty())
  {
    anchor = truth.shapes.empty() ? Point{} : ToLonLat(truth.crs)(PlaceOf(truth.shapes[0]));
  }
  for (Shapes* shapes : {&truth, &found})
  {
    Lay(*shapes, anchor);
  }
  CheckOnImage(truth);
  for (Shapes* shapes : {&truth, &found})
  {
    shapes->Move([&](Point point) { return anchor ? point : FromPixels(point); });
  }

  std::stable_sort(found.shapes.begin(), found.shapes.end(),
                   [](const auto& a, const auto& b) { return a.score > b.score; });
  Matching matching(truth.shapes, Tolerance(anchor.has_value()));
  m_Result =
      RowOf(matching, truth, m_Settings.leastScore.value_or(Unknown), AreaOf(ground ? ground->Image().Area() : 0));
  for (auto shape = found.shapes.begin(); shape != found.shapes.end(); ++shape)
  {
    matching.Add(PlaceOf(*shape), byFrame ? shape->frame : std::nullopt);
    if (shape + 1 == found.shapes.end() || (shape + 1)->score < shape->score)
    {
      m_Curve.push_back(RowOf(matching, truth, found.hasScores ? shape->score : Unknown, m_Result.area));
      m_Result = shape->score >= m_Settings.leastScore.value_or(shape->score) ? m_Curve.back() : m_Result;
    }
  }
}

void Scorecard::ScoreRaster(const std::shared_ptr<GDALDataset>& dataset)
{
  GDALRasterBand& band = *dataset->GetRasterBand(1);
  const bool isMask = GDALDataTypeIsInteger(band.GetRasterDataType()) != FALSE || DeclaredNoData(band) == MaskNoData;
  if (isMask == m_Settings.leastScore.has_value())
  {
    throw Error(isMask
                    ? "A mask has no scores, so -pfa cannot apply to it. Leave it out."
                    : "A score raster needs a threshold. Give -pfa; or, if it is a mask, store it as whole numbers.");
  }
  std::vector<float> thresholds{static_cast<float>(m_Settings.leastScore.value_or(1))};
  for (float score = 3; !isMask && score <= 30; score += score < 10 ? 0.5F : 2)
  {
    thresholds.push_back(score);
  }
  Shapes truth = ReadTruth(!m_Settings.ground->IsPlaced());
  Lay(truth, std::nullopt);
  CheckOnImage(truth);
  truth.Move([&](Point pixel) { return FromPixels(pixel); });
  const std::vector<std::string> files = FilesOf(*dataset);
  m_Files.insert(m_Files.end(), files.begin(), files.end());

  const PointMapping ontoImage = OntoImage(*dataset, *m_Settings.ground);
  std::vector<Matching> matchings;
  matchings.reserve(thresholds.size());
  std::for_each(thresholds.begin(), thresholds.end(),
                [&](float /*threshold*/) { matchings.emplace_back(truth.shapes, Tolerance(false)); });
  const auto match = [&](std::size_t threshold, const Blob& blob)
  {
    const auto [x, y] = blob.GetMoments().centroid;
    matchings[threshold].Add(FromPixels(ontoImage({x + 0.5, y + 0.5})));
  };
  const Bursts bursts =
      WholeDataset(*dataset) == m_Settings.ground->Image() ? m_Settings.ground->GetBursts() : Bursts();
  std::vector<RepeatedObjects> repeated(thresholds.size(), {bursts, m_Settings.gap});
  const auto add = [&](std::size_t threshold, const Blob& blob)
  {
    if (blob.Area() >= m_Settings.leastArea && !repeated[threshold].Hold(blob))
    {
      match(threshold, blob);
    }
  };
  const double area = AreaOf(FindRasterObjects(dataset, thresholds, m_Settings.gap, add, m_Settings.progress));
  for (std::size_t index = thresholds.size(); index-- > 0;)
  {
    for (const Blob& blob : repeated[index].Distinct())
    {
      match(index, blob);
    }
    m_Result = RowOf(matchings[index], truth, isMask ? Unknown : thresholds[index], area);
    if (index > 0 || isMask)
    {
      m_Curve.push_back(m_Result);
    }
  }
}

} // namespace otb::sar
