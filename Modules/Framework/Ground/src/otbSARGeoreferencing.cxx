// SPDX-License-Identifier: Apache-2.0
#include "otbSARGeoreferencing.h"

#include "otbSARError.h"
#include "otbSARGdal.h"

#include <itkMetaDataObject.h>
#include <otbImageCommons.h>
#include <otbMetaDataKey.h>
#include <otbSARMetadata.h>

#include <cmath>

namespace otb::sar
{
namespace
{

// Marks the outputs of an image whose azimuth runs from column to column, for the application that reads them next.
constexpr const char* AzimuthKey = "AZIMUTH_AXIS";

Geotransform TransformOf(const itk::ImageBase<2>& image)
{
  itk::ContinuousIndex<double, 2> corner(image.GetLargestPossibleRegion().GetIndex());
  corner[0] -= 0.5;
  corner[1] -= 0.5;
  itk::Point<double, 2> origin;
  image.TransformContinuousIndexToPhysicalPoint(corner, origin);
  const auto step = [&](int axis, int along) { return image.GetDirection()[axis][along] * image.GetSpacing()[along]; };
  Geotransform transform{{origin[0], step(0, 0), step(0, 1), origin[1], step(1, 0), step(1, 1)}};

  // OTB's reader keeps a rotation in the dictionary alone. It holds if no filter has changed the grid since.
  MetaDataKey::VectorType read;
  if (itk::ExposeMetaData(image.GetMetaDataDictionary(), MetaDataKey::GeoTransformKey, read) && read.size() == 6)
  {
    const double tolerance = 1e-6 * image.GetSpacing()[0];
    const bool sameStep = read[1] == 0 || std::abs(read[1] - step(0, 0)) < tolerance;
    if (sameStep && std::hypot(read[0] - origin[0], read[3] - origin[1]) < tolerance)
    {
      std::copy(read.begin(), read.end(), transform.coefficients.begin());
    }
  }
  return transform;
}

/** The keywords from which OTB's reader restores a SAR sensor model. */
void WriteSarModel(const ImageMetadata& metadata, GDALDataset& dataset)
{
  ImageMetadata::Keywordlist keywords;
  ImageMetadataBase(metadata.GeometryKeys, {}, metadata.StringKeys, {}, {}, metadata.TimeKeys, {})
      .ToKeywordlist(keywords);
  for (const MDGeom key : {MDGeom::GCP, MDGeom::RPC, MDGeom::SARCalib})
  {
    keywords.erase(MetaData::MDGeomNames.left.at(key));
  }
  boost::any_cast<const SARParam&>(metadata[MDGeom::SAR]).ToKeywordlist(keywords, "SAR.");
  if (metadata.Has(MDGeom::GCP))
  {
    metadata.GetGCPParam().ToKeywordlist(keywords, "SAR.");
  }
  keywords["METADATATYPE"] = "OTB";
  for (const auto& [key, value] : keywords)
  {
    dataset.SetMetadataItem(key.c_str(), value.c_str());
  }
}

std::vector<std::string> RpcText(const Projection::RPCParam& model)
{
  const auto item = [](const char* key, std::initializer_list<double> value, const double* more = nullptr)
  {
    std::string text = std::string(key) + "=";
    for (const double number : more != nullptr ? std::vector<double>(more, more + 20) : std::vector<double>(value))
    {
      text += CPLSPrintf("%.17g ", number);
    }
    return text;
  };
  return {item("LINE_OFF", {model.LineOffset}),        item("SAMP_OFF", {model.SampleOffset}),
          item("LAT_OFF", {model.LatOffset}),          item("LONG_OFF", {model.LonOffset}),
          item("HEIGHT_OFF", {model.HeightOffset}),    item("LINE_SCALE", {model.LineScale}),
          item("SAMP_SCALE", {model.SampleScale}),     item("LAT_SCALE", {model.LatScale}),
          item("LONG_SCALE", {model.LonScale}),        item("HEIGHT_SCALE", {model.HeightScale}),
          item("LINE_NUM_COEFF", {}, model.LineNum),   item("LINE_DEN_COEFF", {}, model.LineDen),
          item("SAMP_NUM_COEFF", {}, model.SampleNum), item("SAMP_DEN_COEFF", {}, model.SampleDen)};
}

/** Rewrites RPCs for the pixels whose coordinates in the old ones `transform` gives. It has no rotation. */
std::vector<std::string> RpcThrough(const std::vector<std::string>& rpc, const Geotransform& transform)
{
  CPLStringList items = ToStringList(rpc);
  const auto rewrite = [&](const char* offset, const char* scale, double origin, double step)
  {
    // RPCs count from the centre of the first pixel.
    const double centre = CPLAtof(items.FetchNameValueDef(offset, "0")) + 0.5;
    items.SetNameValue(offset, CPLSPrintf("%.17g", (centre - origin) / step - 0.5));
    items.SetNameValue(scale, CPLSPrintf("%.17g", CPLAtof(items.FetchNameValueDef(scale, "1")) / step));
  };
  if (!rpc.empty())
  {
    rewrite("SAMP_OFF", "SAMP_SCALE", transform.coefficients[0], transform.coefficients[1]);
    rewrite("LINE_OFF", "LINE_SCALE", transform.coefficients[3], transform.coefficients[5]);
  }
  return {items.List(), items.List() + items.size()};
}

} // namespace

std::vector<Point> Lattice(const Rect& rect, int intervals)
{
  std::vector<Point> points;
  for (int row = 0; row <= intervals; ++row)
  {
    for (int column = 0; column <= intervals; ++column)
    {
      points.push_back({static_cast<double>(rect.x) + static_cast<double>(rect.width * column) / intervals,
                        static_cast<double>(rect.y) + static_cast<double>(rect.height * row) / intervals});
    }
  }
  return points;
}

Point Geotransform::operator()(Point point) const
{
  const auto& c = coefficients;
  return {c[0] + c[1] * point.x + c[2] * point.y, c[3] + c[4] * point.x + c[5] * point.y};
}

Geotransform Geotransform::Inverse() const
{
  Geotransform copy = *this;
  Geotransform inverse;
  if (GDALInvGeoTransform(copy.coefficients.data(), inverse.coefficients.data()) == FALSE)
  {
    throw Error("A geotransform gives pixels no area. Mend it with gdal_edit.py -a_ullr, or remove it with -unsetgt.");
  }
  return inverse;
}

bool Geotransform::IsIdentity() const
{
  return coefficients == Geotransform().coefficients;
}

Geotransform Geotransform::From(Index x, Index y, Point step) const
{
  const auto& c = coefficients;
  const Point start = (*this)({static_cast<double>(x), static_cast<double>(y)});
  return {{start.x, c[1] * step.x, c[2] * step.y, start.y, c[4] * step.x, c[5] * step.y}};
}

Georeferencing Georeferencing::FromDataset(GDALDataset& dataset)
{
  Georeferencing result;
  if (Geotransform found; dataset.GetGeoTransform(found.coefficients.data()) == CE_None && !found.IsIdentity())
  {
    result.transform = found;
    result.crs = ToWkt(dataset.GetSpatialRef());
  }
  result.controlPointCrs = ToWkt(dataset.GetGCPSpatialRef());
  for (int i = 0; i < dataset.GetGCPCount(); ++i)
  {
    const GDAL_GCP& point = dataset.GetGCPs()[i];
    result.controlPoints.push_back({{point.dfGCPPixel, point.dfGCPLine}, {point.dfGCPX, point.dfGCPY}, point.dfGCPZ});
  }
  CSLConstList items = dataset.GetMetadata("RPC");
  result.rpc.assign(items, items + CSLCount(items));
  if (const char* axis = dataset.GetMetadataItem(AzimuthKey); axis != nullptr && EQUAL(axis, "columns"))
  {
    result.azimuth = Axis::Columns;
  }
  return result;
}

Georeferencing Georeferencing::FromImage(const itk::ImageBase<2>& image)
{
  Georeferencing result;
  result.transform = TransformOf(image);
  const auto* commons = dynamic_cast<const ImageCommons*>(&image);
  if (commons == nullptr)
  {
    return result;
  }
  const ImageMetadata& metadata = commons->GetImageMetadata();
  if (metadata.Has(MDGeom::ProjectionWKT) && !metadata.GetProjectionWKT().empty() && !result.transform.IsIdentity())
  {
    result.crs = metadata.GetProjectionWKT();
    return result;
  }
  // Without a map projection, OTB's physical coordinates are the pixels of the original product.
  if (metadata.Has(MDGeom::GCP))
  {
    const Geotransform toPixel = result.transform.Inverse();
    result.controlPointCrs = metadata.GetGCPParam().GCPProjection;
    for (const GCP& point : metadata.GetGCPParam().GCPs)
    {
      result.controlPoints.push_back(
          {toPixel({point.m_GCPCol, point.m_GCPRow}), {point.m_GCPX, point.m_GCPY}, point.m_GCPZ});
    }
  }
  if (metadata.Has(MDGeom::RPC))
  {
    result.rpc =
        RpcThrough(RpcText(boost::any_cast<const Projection::RPCParam&>(metadata[MDGeom::RPC])), result.transform);
  }
  if (metadata.Has(MDGeom::SAR))
  {
    result.sensor = std::make_shared<ImageMetadata>(metadata);
  }
  else if (result.HasGround())
  {
    result.transform = {};
  }
  return result;
}

bool Georeferencing::HasGround() const
{
  return !crs.empty() || (!controlPoints.empty() && !controlPointCrs.empty()) || !rpc.empty() || sensor;
}

Georeferencing Georeferencing::From(Index x, Index y, Point step) const
{
  if (x == 0 && y == 0 && step.x == 1 && step.y == 1)
  {
    return *this;
  }
  const Point start{static_cast<double>(x), static_cast<double>(y)};
  Georeferencing part = *this;
  part.geometry = nullptr;
  part.bursts = Bursts();
  for (ControlPoint& point : part.controlPoints)
  {
    point.pixel = {(point.pixel.x - start.x) / step.x, (point.pixel.y - start.y) / step.y};
  }
  part.rpc = RpcThrough(rpc, {{start.x, step.x, 0, start.y, 0, step.y}});
  if (transform.IsIdentity() && (!controlPoints.empty() || !rpc.empty()))
  {
    // The sensor model would need a geotransform, and GDAL would take that in place of the points.
    part.sensor = nullptr;
  }
  else
  {
    part.transform = transform.From(x, y, step);
  }
  return part;
}

std::vector<GDAL_GCP> Georeferencing::GdalControlPoints() const
{
  static char noText = '\0';
  std::vector<GDAL_GCP> points;
  for (const ControlPoint& point : controlPoints)
  {
    points.push_back({&noText, &noText, point.pixel.x, point.pixel.y, point.ground.x, point.ground.y, point.height});
  }
  return points;
}

void Georeferencing::WriteTo(GDALDataset& dataset) const
{
  // A GeoTIFF holds a geotransform or control points, not both.
  if (!controlPoints.empty() && crs.empty() && (!sensor || transform.IsIdentity()))
  {
    dataset.SetGCPs(static_cast<int>(controlPoints.size()), GdalControlPoints().data(), controlPointCrs.c_str());
  }
  else if (!transform.IsIdentity())
  {
    dataset.SetGeoTransform(Geotransform(transform).coefficients.data());
    if (!crs.empty())
    {
      dataset.SetProjection(crs.c_str());
    }
  }
  for (const std::string& item : rpc)
  {
    const std::size_t equals = item.find('=');
    dataset.SetMetadataItem(item.substr(0, equals).c_str(), item.substr(equals + 1).c_str(), "RPC");
  }
  if (azimuth == Axis::Columns)
  {
    dataset.SetMetadataItem(AzimuthKey, "columns");
  }
  if (sensor)
  {
    WriteSarModel(*sensor, dataset);
  }
}

} // namespace otb::sar
