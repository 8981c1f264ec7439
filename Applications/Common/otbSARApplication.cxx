// SPDX-License-Identifier: Apache-2.0
#include "otbSARApplication.h"

#include "otbSARError.h"
#include "otbSARRunScope.h"

#include <boost/algorithm/string.hpp>
#include <unistd.h>

#include <fstream>
#include <iostream>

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
  else if (dynamic_cast<const ComplexImage*>(&image) != nullptr)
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

void Application::AddRasterOutput(const std::string& key, const std::string& name, const std::string& description,
                                  Wrapper::ImagePixelType type)
{
  AddOption(Wrapper::ParameterType_OutputImage, key, name, description);
  SetDefaultOutputPixelType(key, type);
  m_OutputKeys.push_back(key);
}

void Application::AddObjectOutput(const std::string& key, const std::string& name, const std::string& description)
{
  AddOption(Wrapper::ParameterType_OutputVectorData, key, name,
            description + " The extension gives the format: .gpkg, .geojson, .shp, .kml or .csv.");
  m_OutputKeys.push_back(key);
}

void Application::AddTextOutput(const std::string& key, const std::string& name, const std::string& description)
{
  AddOption(Wrapper::ParameterType_OutputFilename, key, name, description);
  m_OutputKeys.push_back(key);
}

void Application::AddAnswer(const std::string& key, const std::string& name, const std::string& description)
{
  AddOption(Wrapper::ParameterType_Float, key, name, description);
  SetParameterRole(key, Wrapper::Role_Output);
}

void Application::SetAnswer(const std::string& key, double value)
{
  SetParameterFloat(key, static_cast<float>(value));
  EnableParameter(key);
  m_HasAnswered = true;
}

bool Application::WritesFiles() const
{
  return !m_Written.empty();
}

bool Application::Writes(const std::string& key) const
{
  return m_Written.count(key) > 0;
}

std::optional<std::filesystem::path> Application::StageText(const std::string& key, StagedOutputs& outputs) const
{
  return Writes(key) ? std::optional(outputs.Stage("-" + key, GetParameterString(key))) : std::nullopt;
}

void Application::WriteText(const std::filesystem::path& path, const std::string& text)
{
  std::ofstream file(path, std::ios::binary);
  file << text;
  file.close();
  if (!file)
  {
    throw WriteError(path, "");
  }
}

void Application::WriteText(const std::string& key, StagedOutputs& outputs, const std::function<std::string()>& text)
{
  if (const std::optional<std::filesystem::path> path = StageText(key, outputs))
  {
    WriteText(*path, text());
  }
}

void Application::Publish(const std::string& key, Wrapper::ImageBaseType* image)
{
  dynamic_cast<Wrapper::OutputImageParameter&>(*GetParameterByKey(key)).SetValue(image);
}

std::unique_ptr<RasterWriter> Application::OpenRaster(const std::string& key, StagedOutputs& outputs,
                                                      const GroundModel& ground, const AnyImage& image,
                                                      std::optional<double> noData, int bands)
{
  if (!Writes(key))
  {
    return nullptr;
  }
  const RasterRequest request = ParseRasterRequest("-" + key, GetParameterString(key), ground.Image());
  const GDALDataType type = StorageType(key, GetParameterOutputImagePixelType(key), image);
  return std::make_unique<RasterWriter>(request, outputs.Stage("-" + key, request.path), type, bands, noData,
                                        ground.Source());
}

std::unique_ptr<ObjectWriter> Application::OpenObjects(const std::string& key, StagedOutputs& outputs,
                                                       const GroundModel& ground,
                                                       const std::vector<ObjectField>& ownFields)
{
  if (!Writes(key))
  {
    return nullptr;
  }
  const std::filesystem::path target = GetParameterString(key);
  const std::filesystem::path staged =
      ObjectWriter::HoldsLayers(target) ? outputs.StageCopy("-" + key, target) : outputs.Stage("-" + key, target);
  return std::make_unique<ObjectWriter>(staged, ground, ownFields);
}

void Application::Commit(StagedOutputs& outputs)
{
  Log(CheckUnreadNumbers());
  outputs.Commit();
}

void Application::Stream(const Rect& region, const TileCost& cost, const std::vector<RasterWriter*>& writers,
                         const std::string& description, const std::function<void(const Rect&)>& process)
{
  StreamingRequest request;
  for (const RasterWriter* writer : writers)
  {
    request = writer->Request().streaming.value_or(request);
  }
  const Rect first = FirstTile(region, cost, GetParameterInt("ram"), request);

  const Progress::Pointer progress = StartProgress(description);
  Index done = 0;
  for (Index y = region.y; y < region.Bottom(); y += first.height)
  {
    for (Index x = region.x; x < region.Right(); x += first.width)
    {
      const Rect tile = Rect{x, y, first.width, first.height}.Within(region);
      process(tile);
      done += tile.Area();
      progress->Advance(static_cast<double>(done) / static_cast<double>(region.Area()));
    }
    std::for_each(writers.begin(), writers.end(), std::mem_fn(&RasterWriter::Flush));
  }
  std::for_each(writers.begin(), writers.end(), std::mem_fn(&RasterWriter::Close));
  progress->Finish();
}

Progress::Pointer Application::StartProgress(const std::string& description)
{
  Progress::Pointer progress = Progress::New();
  // Without a terminal, OTB shows a bar only once it is full.
  if (isatty(STDOUT_FILENO) == 0)
  {
    progress->ReportNowAndThen(
        [this, description](double share)
        {
          otbAppLogINFO(<< description << ": " << std::lround(100 * share) << " %");
          std::cout.flush();
        });
  }
  AddProcess(progress, description);
  progress->InvokeEvent(itk::StartEvent());
  return progress;
}

void Application::Log(const Findings& findings)
{
  m_Logged.Add(findings);
  for (const std::string& note : findings.notes)
  {
    otbAppLogINFO(<< note);
  }
  for (const std::string& warning : findings.warnings)
  {
    otbAppLogWARNING(<< warning);
  }
  std::cout.flush(); // OTB does not, so a pipe would get the whole log at the end.
}

void Application::ThrowReadError(const std::string& name, const itk::ExceptionObject& exception)
{
  if (dynamic_cast<const itk::MemoryAllocationError*>(&exception) != nullptr)
  {
    throw std::bad_alloc();
  }
  // ITK's messages start with the name and address of the object that failed.
  std::string cause = exception.GetDescription();
  if (const std::size_t end = cause.find("): "); cause.rfind("itk::ERROR", 0) == 0 && end != std::string::npos)
  {
    cause.erase(0, end + 3);
  }
  std::replace(cause.begin(), cause.end(), '\n', ' ');
  throw Error("Cannot read ", name, " (", cause,
              "). Check that it names a whole image, in a format that GDAL reads. Of ENVI, ISCE and ROI_PAC, name the "
              "pixels and not the header.");
}

void Application::DoUpdateParameters()
{
  RestoreOutputs();
}

void Application::RestoreOutputs()
{
  for (const std::string& key : m_Written)
  {
    EnableParameter(key);
  }
  m_Written.clear();
}

void Application::DoExecute()
{
  std::copy_if(m_OutputKeys.begin(), m_OutputKeys.end(), std::inserter(m_Written, m_Written.end()),
               [&](const std::string& key) { return IsGiven(key); });
  m_HasAnswered = false;
  m_Logged = {};
  ForgetReadNumbers();
  const RunScope scope;
  try
  {
    try
    {
      Run();
      Log(CheckUnreadNumbers());
    }
    catch (const itk::ExceptionObject& exception)
    {
      ThrowReadError("an input", exception);
    }
  }
  catch (const Error& error)
  {
    otbAppLogFATAL(<< error.what());
  }
  catch (const std::bad_alloc&)
  {
    otbAppLogFATAL(<< "There is not enough memory. Lower -ram.");
  }
  for (const std::string& key : m_OutputKeys)
  {
    DisableParameter(key);
  }
}

void Application::AfterExecuteAndWriteOutputs()
{
  if (!WritesFiles() && !m_HasAnswered)
  {
    otbAppLogFATAL(<< "No output is named. Give at least one of -" << boost::join(m_OutputKeys, ", -") << ".");
  }
  RestoreOutputs();
}

} // namespace otb::sar
