// SPDX-License-Identifier: Apache-2.0
#include "otbSAROutputFiles.h"

#include "otbSARError.h"

#include <fstream>

namespace otb::sar
{
namespace
{

GDALDataType StorageType(const std::string& key, Wrapper::ImagePixelType type, const AnyImage& image)
{
  using namespace Wrapper;
  using Types = std::map<ImagePixelType, GDALDataType>;
  Types types{{ImagePixelType_float, GDT_Float32}, {ImagePixelType_double, GDT_Float64}};
  const bool isMask = dynamic_cast<const MaskImage*>(&image) != nullptr;
  if (isMask)
  {
    types.insert({{ImagePixelType_uint8, GDT_Byte},
                  {ImagePixelType_int16, GDT_Int16},
                  {ImagePixelType_uint16, GDT_UInt16},
                  {ImagePixelType_int32, GDT_Int32},
                  {ImagePixelType_uint32, GDT_UInt32}});
  }
  else if (dynamic_cast<const ComplexImage*>(&image) != nullptr ||
           dynamic_cast<const ComplexBandsImage*>(&image) != nullptr)
  {
    types = {{ImagePixelType_float, GDT_CFloat32},
             {ImagePixelType_cfloat, GDT_CFloat32},
             {ImagePixelType_double, GDT_CFloat64},
             {ImagePixelType_cdouble, GDT_CFloat64}};
  }
  const auto found = types.find(type);
  if (found == types.end())
  {
    throw Error("-", key, " cannot be stored as ", OutputImageParameter::ConvertPixelTypeToString(type), ". Use ",
                isMask ? "a real type, such as uint8." : "float or double.");
  }
  return found->second;
}

} // namespace

void WriteTextFile(const std::filesystem::path& path, const std::string& text)
{
  std::ofstream file(path, std::ios::binary);
  file << text;
  file.close();
  if (!file)
  {
    throw WriteError(path, "");
  }
}

OutputFiles::OutputFiles(const RunContext& context, std::vector<std::string> inputFiles)
  : m_Context(context), m_Staged(std::move(inputFiles))
{
}

std::unique_ptr<RasterWriter> OutputFiles::OpenRaster(const std::string& key, const GroundModel& ground,
                                                      const AnyImage& image, std::optional<double> noData, int bands,
                                                      std::optional<GDALDataType> fixedType)
{
  if (!m_Context.outputs.Writes(key))
  {
    return nullptr;
  }
  const Options& options = m_Context.options;
  RasterRequest request = ParseRasterRequest("-" + key, options.GetString(key), ground.Image());
  if (!m_RasterSuffix.empty())
  {
    request.path.replace_filename(request.path.stem().string() + m_RasterSuffix + request.path.extension().string());
    m_Context.log.Note(Text("-", key, " of this swath goes to ", request.path.string(), "."));
  }
  const GDALDataType type =
      fixedType ? *fixedType
                : StorageType(key, options.GetParameter<Wrapper::OutputImageParameter>(key).GetPixelType(), image);
  return std::make_unique<RasterWriter>(request, m_Staged.Stage("-" + key, request.path), type, bands, noData,
                                        ground.Source());
}

std::unique_ptr<ObjectWriter> OutputFiles::OpenObjects(const std::string& key, const GroundModel& ground,
                                                       const std::vector<ObjectField>& ownFields, Geometry geometry)
{
  if (!m_Context.outputs.Writes(key))
  {
    return nullptr;
  }
  return std::make_unique<ObjectWriter>(StageLayers(key), ground, ownFields, geometry);
}

std::filesystem::path OutputFiles::StageLayers(const std::string& key)
{
  const std::filesystem::path target = m_Context.options.GetString(key);
  return ObjectWriter::HoldsLayers(target) ? m_Staged.StageCopy("-" + key, target) : m_Staged.Stage("-" + key, target);
}

std::optional<std::filesystem::path> OutputFiles::StageText(const std::string& key)
{
  if (!m_Context.outputs.Writes(key))
  {
    return std::nullopt;
  }
  return m_Staged.Stage("-" + key, m_Context.options.GetString(key));
}

void OutputFiles::WriteText(const std::string& key, const std::function<std::string()>& text)
{
  if (const std::optional<std::filesystem::path> path = StageText(key))
  {
    WriteTextFile(*path, text());
  }
}

void OutputFiles::Commit()
{
  // An option that is refused must stop the run while the older files are still in place.
  m_Context.log.Add(m_Context.options.CheckUnreadNumbers());
  m_Staged.Commit();
}

} // namespace otb::sar
