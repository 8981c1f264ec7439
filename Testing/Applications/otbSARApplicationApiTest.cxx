// SPDX-License-Identifier: Apache-2.0
// The applications as a program drives them, through the interface that OTB's Python module wraps.
#include "otbSARGdal.h"
#include "otbSARRunScope.h"
#include "otbSARTestImages.h"

#include <itkStdStreamLogOutput.h>
#include <ogrsf_frmts.h>
#include <otbWrapperApplicationRegistry.h>
#include <sys/resource.h>

#include <csignal>
#include <filesystem>
#include <future>

namespace otb::sar
{

class ApplicationApi : public testing::Test
{
protected:
  using App = Wrapper::Application::Pointer;

  void SetUp() override
  {
    Wrapper::ApplicationRegistry::SetApplicationPath(APPLICATION_FOLDER);
    m_Folder = testing::TempDir() + "sardetection-api-XXXXXX";
    ASSERT_NE(mkdtemp(m_Folder.data()), nullptr);
  }

  void TearDown() override
  {
    std::filesystem::remove_all(m_Folder);
  }

  std::string Path(const std::string& name) const
  {
    return m_Folder + "/" + name;
  }

  App Create(const std::string& name, const std::map<std::string, std::string>& options = {})
  {
    App application = Wrapper::ApplicationRegistry::CreateApplication(name);
    const auto output = itk::StdStreamLogOutput::New();
    output->SetStream(m_Log);
    application->GetLogger()->AddLogOutput(output);
    for (const auto& [key, value] : options)
    {
      application->SetParameterString(key, value);
    }
    return application;
  }

  static FloatImage::Pointer WithShipAt(Index column)
  {
    FloatImage::Pointer image = SpeckleImage({0, 0, 200, 200}, column);
    *BufferOf(*image).At(column, 60) = 40;
    return image;
  }

  static std::string Saved(const FloatImage::Pointer& image, const std::string& path)
  {
    GDALAllRegister();
    const GDALDatasetUniquePtr file(
        GetGDALDriverManager()->GetDriverByName("GTiff")->Create(path.c_str(), 200, 200, 1, GDT_Float32, nullptr));
    EXPECT_EQ(file->GetRasterBand(1)->RasterIO(GF_Write, 0, 0, 200, 200, image->GetBufferPointer(), 200, 200,
                                               GDT_Float32, 0, 0),
              CE_None);
    return path;
  }

  static std::vector<int> ColumnsIn(const std::string& path, int layer = 0)
  {
    std::vector<int> columns;
    if (const GDALDatasetUniquePtr objects = TryOpen(path, GDAL_OF_VECTOR))
    {
      for (const auto& feature : *objects->GetLayer(layer))
      {
        columns.push_back(feature->GetFieldAsInteger("col"));
      }
    }
    return columns;
  }

  /** OTB's own writer ignores &format, so this tells who wrote a file. */
  static std::string DriverOf(const std::string& path)
  {
    const GDALDatasetUniquePtr raster = TryOpen(path, GDAL_OF_RASTER);
    return raster ? raster->GetDriverName() : "";
  }

  Index CountInLog(const std::string& text) const
  {
    const std::string log = m_Log.str();
    Index count = 0;
    for (std::size_t place = log.find(text); place != std::string::npos; place = log.find(text, place + 1))
    {
      ++count;
    }
    return count;
  }

private:
  std::string m_Folder;
  std::ostringstream m_Log;
};

TEST_F(ApplicationApi, ReadsTheInputThatWasGivenLast)
{
  const App detector =
      Create("SARGMMDetection", {{"in", Saved(WithShipAt(50), Path("a.tif"))}, {"outvec", Path("o.csv")}});
  const auto found = [&]
  {
    detector->ExecuteAndWriteOutput();
    return ColumnsIn(Path("o.csv"));
  };
  EXPECT_EQ(found(), std::vector{50});
  Saved(WithShipAt(70), Path("a.tif"));
  EXPECT_EQ(found(), std::vector{70});
  for (const int column : {90, 110})
  {
    detector->SetParameterInputImage("in", WithShipAt(column));
    EXPECT_EQ(found(), std::vector{column});
  }
  detector->SetParameterString("in", Path("a.tif"));
  EXPECT_EQ(found(), std::vector{70});
  detector->SetParameterInputImage("in2", WithShipAt(130));
  detector->SetParameterString("combine", "or");
  EXPECT_EQ(found(), (std::vector{70, 130}));
}

TEST_F(ApplicationApi, ReadsAnImageThatReplacesAFileInAList)
{
  const App detector = Create("SARChangeDetection", {{"outvec", Path("o.csv")}});
  detector->SetParameterString("in1", Saved(WithShipAt(30), Path("first.tif")));
  detector->SetParameterString("in2", Saved(WithShipAt(50), Path("test.tif")));
  detector->SetParameterStringList("inrefs",
                                   {Saved(WithShipAt(70), Path("a.tif")), Saved(WithShipAt(90), Path("b.tif"))});
  detector->ExecuteAndWriteOutput();
  EXPECT_EQ(ColumnsIn(Path("o.csv")), std::vector{50});
  // A ship that most references show is no change.
  for (const unsigned index : {0, 1})
  {
    const FloatImage::Pointer reference = SpeckleImage({0, 0, 200, 200}, index);
    *BufferOf(*reference).At(50, 60) = 45;
    detector->SetNthParameterInputImageList("inrefs", index, reference);
  }
  detector->ExecuteAndWriteOutput();
  EXPECT_EQ(ColumnsIn(Path("o.csv")), std::vector<int>());
}

TEST_F(ApplicationApi, WritesOutputsThatAreNamedAfterExecute)
{
  const App detector = Create("SARGMMDetection", {{"in", Saved(WithShipAt(50), Path("a.tif"))}});
  detector->Execute();
  const MaskImage::Pointer offered = dynamic_cast<MaskImage*>(detector->GetParameterOutputImage("out"));
  detector->SetParameterString("outreport", Path("r.html"));
  EXPECT_FALSE(std::filesystem::exists(Path("r.html")));
  detector->WriteOutput();
  EXPECT_GT(std::filesystem::file_size(Path("r.html")), 1000U);
  detector->SetParameterString("out", Path("m.tif?&format=HFA"));
  detector->SetParameterString("outvec", Path("o.csv"));
  detector->WriteOutput();
  EXPECT_EQ(DriverOf(Path("m.tif")), "HFA");
  EXPECT_EQ(ColumnsIn(Path("o.csv")), std::vector{50});
  detector->WriteOutput();
  EXPECT_EQ(CountInLog("; 1 object"), 2);
  offered->Update();
  EXPECT_EQ(*BufferOf(*offered).At(50, 60), MaskDetection);

  detector->SetParameterString("out", Path("a.tif"));
  EXPECT_THROW(detector->WriteOutput(), itk::ExceptionObject);
  EXPECT_THROW(detector->WriteOutput(), itk::ExceptionObject);
  EXPECT_EQ(CountInLog("would overwrite the input"), 2);
}

TEST_F(ApplicationApi, LeavesAnOutputAloneOnceItIsSwitchedOff)
{
  const App detector = Create("SARGMMDetection", {{"outvec", Path("o.csv")}, {"out", Path("m.tif")}});
  detector->SetParameterInputImage("in", WithShipAt(50));
  detector->Execute();
  detector->DisableParameter("outvec");
  std::filesystem::remove(Path("m.tif"));
  detector->SetParameterInputImage("in", WithShipAt(70));
  detector->ExecuteAndWriteOutput();
  EXPECT_EQ(ColumnsIn(Path("o.csv")), std::vector{50});
  EXPECT_EQ(DriverOf(Path("m.tif")), "GTiff");
}

TEST_F(ApplicationApi, WritesAnImageThatIsConnectedOnDiskItselfAndOnce)
{
  const App simulation = Create(
      "SARSimulation", {{"width", "300"}, {"height", "300"}, {"targets", "3"}, {"out", Path("s.tif?&format=HFA")}});
  const App detector = Create("SARGMMDetection", {{"outvec", Path("o.csv")}});
  detector->ConnectImage("in", simulation, "out");
  detector->PropagateConnectMode(/*isMem=*/false);
  ASSERT_EQ(detector->ExecuteAndWriteOutput(), 0);
  EXPECT_EQ(DriverOf(Path("s.tif")), "HFA");
  EXPECT_EQ(ColumnsIn(Path("o.csv")).size(), 3U);
}

TEST_F(ApplicationApi, LogsTheWarningsOfAFitInMemory)
{
  const App detector = Create("SARGMMDetection", {{"estimator", "published"}});
  detector->SetParameterInputImage("in", WithShipAt(50));
  detector->Execute();
  detector->GetParameterOutputImage("out")->UpdateOutputInformation();
  EXPECT_EQ(CountInLog("Gaussian mixture of the amplitudes"), 0);
  detector->GetParameterOutputImage("out")->Update();
  detector->GetParameterOutputImage("outscore")->Update();
  EXPECT_EQ(CountInLog("Gaussian mixture of the amplitudes"), 1);
  EXPECT_EQ(CountInLog("(WARNING) SARGMMDetection: The published estimator"), 1);
  EXPECT_EQ(CountInLog("Use -estimator calibrated"), 1);
}

TEST_F(ApplicationApi, TakesNumbersAsNumbersAndAsText)
{
  const App detector = Create("SARGMMDetection", {{"outvec", Path("o.csv")}, {"guard", "21"}});
  detector->SetParameterInputImage("in", WithShipAt(50));
  detector->SetParameterFloat("pfa", 1e-7F);
  detector->SetParameterInt("window", 61);
  detector->SetParameterDouble("maxobjects", 2e6);
  EXPECT_EQ(detector->GetParameterDouble("pfa"), 1e-7);
  EXPECT_EQ(detector->GetParameterString("window"), "61");
  EXPECT_EQ(detector->GetParameterInt("guard"), 21);
  EXPECT_THROW(detector->GetParameterInt("pfa"), itk::ExceptionObject);
  EXPECT_THROW(detector->GetParameterFloat("maxarea"), itk::ExceptionObject);
  detector->ExecuteAndWriteOutput();
  EXPECT_EQ(CountInLog("against 0.004 expected"), 1);
  detector->SetParameterFloat("window", 60.5F);
  EXPECT_THROW(detector->ExecuteAndWriteOutput(), itk::ExceptionObject);
}

TEST_F(ApplicationApi, ReadsAndWritesInGdalsMemory)
{
  const App detector = Create("SARGMMDetection", {{"in", Saved(WithShipAt(50), "/vsimem/api/a.tif")},
                                                  {"out", "/vsimem/api/m.png"},
                                                  {"outvec", "/vsimem/api/o.shp"},
                                                  {"outreport", "/vsimem/api/r.html"}});
  detector->ExecuteAndWriteOutput();
  EXPECT_EQ(DriverOf("/vsimem/api/m.png"), "PNG");
  EXPECT_EQ(ColumnsIn("/vsimem/api/o.shp"), std::vector{50});
  EXPECT_EQ(VSIUnlink("/vsimem/api/r.html"), 0);
  for (const char* layers : {"/vsimem/api/o.gpkg", "/vsimem/api/o.gpkg"})
  {
    detector->SetParameterString("outvec", layers);
    detector->ExecuteAndWriteOutput();
    EXPECT_EQ(ColumnsIn(layers), std::vector{50});
  }
  detector->SetParameterString("out", "/vsimem/api/a.tif");
  EXPECT_THROW(detector->ExecuteAndWriteOutput(), itk::ExceptionObject);
  VSIRmdirRecursive("/vsimem/api");
}

TEST(RunScope, PutsTheProcessBackAfterRunsThatOverlap)
{
  const auto settings = []
  {
    struct sigaction action = {};
    sigaction(SIGTERM, nullptr, &action);
    rlimit files{};
    getrlimit(RLIMIT_NOFILE, &files);
    return std::tuple(action.sa_handler, files.rlim_cur, GDALGetCacheMax64());
  };
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  files.rlim_cur = 500;
  setrlimit(RLIMIT_NOFILE, &files);
  GDALSetCacheMax64(GIntBig{1} << 30);
  const auto before = settings();

  std::optional<RunScope> first(std::in_place);
  const auto during = settings();
  std::promise<void> hasBegun;
  std::promise<void> mayEnd;
  std::thread second(
      [&]
      {
        const RunScope scope;
        hasBegun.set_value();
        mayEnd.get_future().wait();
      });
  hasBegun.get_future().wait();
  first.reset();
  EXPECT_TRUE(settings() == during && during != before);
  mayEnd.set_value();
  second.join();
  EXPECT_TRUE(settings() == before);
}

} // namespace otb::sar
