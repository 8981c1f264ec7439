// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARGdal_h
#define otbSARGdal_h

#include "otbSARPlane.h"

#include <cpl_error.h>
#include <gdal_priv.h>

#include <optional>
#include <string>
#include <vector>

namespace otb::sar
{

/** While it lives, keeps GDAL's errors on this thread off the console and remembers the first failure. GDAL reports
 * many failures, those of closing a file among them, in no other way. Warnings go to OTB's log. */
class GdalFailures
{
public:
  GdalFailures();
  ~GdalFailures();
  GdalFailures(const GdalFailures&) = delete;
  GdalFailures& operator=(const GdalFailures&) = delete;

  bool Any() const
  {
    return m_Any;
  }

  const std::string& First() const
  {
    return m_First;
  }

private:
  static void CPL_STDCALL Handle(CPLErr level, CPLErrorNum number, const char* message);

  bool m_Any = false;
  std::string m_First;
};

/** Opens a file for reading as GDAL_OF_RASTER or GDAL_OF_VECTOR. Null if it is not one. */
GDALDatasetUniquePtr TryOpen(const std::string& path, unsigned kind);

/** `kind` is GDAL_DCAP_RASTER or GDAL_DCAP_VECTOR. */
bool CanWrite(GDALDriver& driver, const char* kind);

/** The first driver that can write a file of this extension, which has its dot. Null if there is none. */
GDALDriver* WriterOf(const std::string& extension, const char* kind);

/** Splits "file|layername=layer". The layer is empty without that mark, or if a file has the whole name. */
std::pair<std::string, std::string> FileAndLayerOf(const std::string& name);

inline Rect WholeDataset(GDALDataset& dataset)
{
  return {0, 0, dataset.GetRasterXSize(), dataset.GetRasterYSize()};
}

inline Rect FirstBlockOf(GDALRasterBand& band)
{
  int width = 0;
  int height = 0;
  band.GetBlockSize(&width, &height);
  return {0, 0, width, height};
}

/** For messages. A virtual dataset without a file of its own takes that of its first source. */
std::string NameOf(GDALDataset& dataset);

/** The files that make up a dataset. */
std::vector<std::string> FilesOf(GDALDataset& dataset);

/** All but tables, such as that in which QGIS saves styles; or all, if there are only tables. */
std::vector<OGRLayer*> LayersWithGeometry(GDALDataset& dataset);

std::optional<double> DeclaredNoData(GDALRasterBand& band);

/** Null if there is none. GDAL's own masks overlook it beside a no-data value, or in a file of floats. */
GDALRasterBand* AlphaBandOf(GDALDataset& dataset);

/** Whether a band has a mask that is stored as such, and not derived from an alpha band or a no-data value. */
bool HasMaskBand(GDALRasterBand& band);

/** A no-data value as it stands among pixels read as floats. One beyond a float's range reads as an infinity, which
 * needs no value to be left out. */
std::optional<float> AsStored(std::optional<double> noData);

CPLStringList ToStringList(const std::vector<std::string>& items);

/** Empty for no system, and for the placeholders that stand for none in a GeoPackage. */
std::string ToWkt(const OGRSpatialReference* system);

/** Easting or longitude comes first. */
OGRSpatialReference FromWkt(const std::string& wkt);

/** WGS 84 longitude and latitude. */
OGRSpatialReference LonLatSystem();

} // namespace otb::sar

#endif
