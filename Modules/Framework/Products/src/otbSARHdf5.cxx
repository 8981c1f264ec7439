// SPDX-License-Identifier: Apache-2.0
#include "otbSARHdf5.h"

#include "otbSARError.h"
#include "otbSARProductFiles.h"

#include <boost/algorithm/string.hpp>

#include <cmath>

namespace otb::sar
{
namespace
{

template <class TValue>
std::vector<TValue> ReadWhole(const std::shared_ptr<GDALMDArray>& array, const GDALExtendedDataType& type)
{
  constexpr GUInt64 mostValues = 1000000;
  if (!array || array->GetDataType().GetClass() != type.GetClass() || array->GetTotalElementsCount() > mostValues ||
      array->GetTotalElementsCount() == 0)
  {
    return {};
  }
  std::vector<std::size_t> counts;
  for (const auto& dimension : array->GetDimensions())
  {
    counts.push_back(dimension->GetSize());
  }
  const std::vector<GUInt64> starts(counts.size());
  std::vector<TValue> values(array->GetTotalElementsCount());
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  return array->Read(starts.data(), counts.data(), nullptr, nullptr, type, values.data()) ? values
                                                                                          : std::vector<TValue>();
}

} // namespace

std::optional<Hdf5> Hdf5::Open(const ProductRequest& request)
{
  if (!boost::starts_with(request.head, "\x89HDF\r\n"))
  {
    return std::nullopt;
  }
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  Hdf5 file;
  file.m_File = request.path;
  // With the prefix, GDAL does not leave a file that also follows netCDF's conventions to that driver.
  file.m_Dataset.reset(GDALDataset::Open(("HDF5:" + request.path).c_str(), GDAL_OF_MULTIDIM_RASTER));
  file.m_Root = file.m_Dataset ? file.m_Dataset->GetRootGroup() : nullptr;
  if (!file.m_Root)
  {
    ThrowDamaged(request.path, "it is no whole HDF5 file");
  }
  return file;
}

std::vector<std::string> Hdf5::GroupsIn(const std::string& group) const
{
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  const std::shared_ptr<GDALGroup> found = m_Root->OpenGroupFromFullname(group);
  return found ? found->GetGroupNames() : std::vector<std::string>();
}

std::vector<std::string> Hdf5::ArraysIn(const std::string& group) const
{
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  const std::shared_ptr<GDALGroup> found = group == "/" ? m_Root : m_Root->OpenGroupFromFullname(group);
  return found ? found->GetMDArrayNames() : std::vector<std::string>();
}

std::shared_ptr<GDALMDArray> Hdf5::Array(const std::string& path) const
{
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  return m_Root->OpenMDArrayFromFullname(path);
}

std::vector<double> Hdf5::Numbers(const std::string& array) const
{
  return ReadWhole<double>(Array(array), GDALExtendedDataType::Create(GDT_Float64));
}

std::optional<double> Hdf5::Number(const std::string& array) const
{
  const std::vector<double> values = Numbers(array);
  return values.empty() || !std::isfinite(values[0]) ? std::nullopt : std::optional(values[0]);
}

std::vector<std::string> Hdf5::Texts(const std::string& array) const
{
  std::vector<std::string> texts;
  for (char* text : ReadWhole<char*>(Array(array), GDALExtendedDataType::CreateString()))
  {
    CPLString owned;
    owned.Seize(text);
    texts.push_back(boost::trim_copy(std::string(owned), std::locale::classic()));
  }
  return texts;
}

std::string Hdf5::Words(const std::string& array) const
{
  const std::vector<std::string> texts = Texts(array);
  return texts.empty() ? "" : texts[0];
}

std::string Hdf5::Attribute(const std::string& array, const std::string& name) const
{
  const std::shared_ptr<GDALMDArray> found = Array(array);
  const std::shared_ptr<GDALAttribute> attribute = found ? found->GetAttribute(name) : nullptr;
  if (const char* text = attribute ? attribute->ReadAsString() : nullptr)
  {
    return text;
  }
  return found && name == "units" ? found->GetUnit() : "";
}

ImageDescription Hdf5::Image(const std::vector<std::pair<std::string, std::string>>& bands) const
{
  std::vector<VirtualBand> joined;
  for (const auto& [label, array] : bands)
  {
    const std::string name = Text("HDF5:\"", m_File, "\":/", array);
    const std::shared_ptr<GDALDataset> dataset = OpenPixels(name);
    joined.push_back({label, dataset->GetRasterBand(1)->GetRasterDataType(), {{name, WholeDataset(*dataset)}}});
    if (!(joined.back().sources[0].size == joined[0].sources[0].size))
    {
      ThrowDamaged(m_File, array + " differs in size from " + bands[0].second);
    }
  }
  return VirtualImage(joined.at(0).sources[0].size, joined);
}

} // namespace otb::sar
